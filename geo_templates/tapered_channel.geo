// Channel with tapered flanges.
// The origin is the middle of the back of the web.
// Family: steel
DefineConstant[
  h = {200, Min 1e-9, Name "Overall height"},
  b = {75, Min 1e-9, Name "Overall width"},
  tw = {8.5, Min 1e-9, Name "Web thickness"},
  tf = {11.5, Min 1e-9, Name "Flange thickness"},
  r = {11.5, Min 0, Name "Root radius"},
  r2 = {6, Min 0, Name "Toe radius"},
  slope = {0.08, Min 0, Max 1, Name "Slope of the inner face of the flanges"},
  u = {b/2, Min 0, Name "Distance from the toe at which tf is measured"}
];
If (tw >= b) Error("tw must be less than b"); Abort; EndIf
If (tf <= slope*u) Error("tf must be more than slope*u, or the toe has no thickness"); Abort; EndIf
If (2*(tf + slope*(b - tw - u)) >= h) Error("tf and slope must leave a web between the flanges"); Abort; EndIf
Include "shapes.inc";

toe = h/2 - tf + slope*u;
root = toe - slope*(b - tw);
x() = {0, b, b, tw, tw, b, b, 0};
y() = {-h/2, -h/2, -toe, -root, root, toe, h/2, h/2};
round() = {0, 0, r2, r, r, r2, 0, 0}; radii = "r or r2";
Call Outline;
Call Fill;
