// I section with tapered flanges.
// Centred on the origin.
// Family: steel
DefineConstant[
  h = {300, Min 1e-9, Name "Overall height"},
  b = {125, Min 1e-9, Name "Overall width"},
  tw = {10.8, Min 1e-9, Name "Web thickness"},
  tf = {16.2, Min 1e-9, Name "Flange thickness"},
  r = {10.8, Min 0, Name "Root radius"},
  r2 = {6.5, Min 0, Name "Toe radius"},
  slope = {0.14, Min 0, Max 1, Name "Slope of the inner face of the flanges"},
  u = {b/4, Min 0, Name "Distance from the toe at which tf is measured"}
];
If (tw >= b) Error("tw must be less than b"); Abort; EndIf
If (tf <= slope*u) Error("tf must be more than slope*u, or the toe has no thickness"); Abort; EndIf
If (2*(tf + slope*((b - tw)/2 - u)) >= h) Error("tf and slope must leave a web between the flanges"); Abort; EndIf
Include "shapes.inc";

w = tw/2;
toe = h/2 - tf + slope*u;
root = toe - slope*(b - tw)/2;
x() = {b/2, b/2, w, w, b/2, b/2, -b/2, -b/2, -w, -w, -b/2, -b/2};
y() = {-h/2, -toe, -root, root, toe, h/2, h/2, toe, root, -root, -toe, -h/2};
round() = {0, r2, r, r, r2, 0, 0, r2, r, r, r2, 0}; radii = "r or r2";
Call Outline;
Call Fill;
