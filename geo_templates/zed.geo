// Z section.
// Centred on the origin.
// Family: steel
// Also called: z
DefineConstant[
  h = {200, Min 1e-9, Name "Overall height"},
  b = {70, Min 1e-9, Name "Flange width, web included"},
  t = {5, Min 1e-9, Name "Wall thickness"},
  r = {0, Min 0, Name "Inside radius of the bends; 0 makes both faces sharp"}
];
If (2*t >= h) Error("t must be less than h/2"); Abort; EndIf
If (t >= b) Error("t must be less than b"); Abort; EndIf
Include "shapes.inc";

m = (h - t)/2;
x() = {t/2 - b, 0, 0, b - t/2};
y() = {-m, -m, m, m};
thickness = t; bend = r; Call Strip;
Call Fill;
