// Bulb flat.
// The origin is the foot of the flat face.
// Family: steel
DefineConstant[
  h = {200, Min 1e-9, Name "Overall height"},
  t = {10, Min 1e-9, Name "Thickness of the plate"},
  c = {28, Min 1e-9, Name "How far the bulb stands out from the plate"},
  r = {8, Min 0, Name "Radius of the bulb's nose and of its root"},
  r2 = {0, Min 0, Name "Radius of the corner opposite the bulb"},
  angle = {30, Min 10, Max 60, Name "Slope of the underside of the bulb, in degrees"}
];
If (r > c) Error("r must be at most c"); Abort; EndIf
If (h <= (c - r + r/Tan(angle*Pi/360))*Tan(angle*Pi/180))
  Error("h must be more than the depth of the bulb, which c, r and angle set"); Abort;
EndIf
Include "shapes.inc";

tip = t + c - r + r/Tan(angle*Pi/360); // where the bulb's faces would meet if its nose were sharp
x() = {0, t, t, tip, 0};
y() = {0, 0, h - (tip - t)*Tan(angle*Pi/180), h, h};
round() = {0, 0, r, r, r2}; radii = "r or r2";
Call Outline;
Call Fill;
