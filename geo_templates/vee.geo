// V section.
// The mid-lines of the legs meet at the origin.
// Family: steel
// Also called: v
DefineConstant[
  b = {100, Min 1e-9, Name "Length of each leg, on the mid-line"},
  angle = {60, Min 5, Max 175, Name "Angle between the legs, in degrees"},
  t = {5, Min 1e-9, Name "Wall thickness"},
  r = {0, Min 0, Name "Inside radius of the bends; 0 makes both faces sharp"}
];
If (t/2 >= b*Tan(angle*Pi/360)) Error("t is too large for b and angle: the legs run into each other"); Abort; EndIf
Include "shapes.inc";

x() = {-b*Sin(angle*Pi/360), 0, b*Sin(angle*Pi/360)};
y() = {b*Cos(angle*Pi/360), 0, b*Cos(angle*Pi/360)};
thickness = t; bend = r; Call Strip;
Call Fill;
