// Omega, or top hat.
// The origin is midway between the undersides of the feet.
// Family: steel
// Also called: hat, top_hat
DefineConstant[
  h = {100, Min 1e-9, Name "Overall height"},
  b = {60, Min 1e-9, Name "Overall width of the crown"},
  c = {30, Min 1e-9, Name "Width of each foot, web included"},
  t = {2, Min 1e-9, Name "Wall thickness"},
  r = {0, Min 0, Name "Inside radius of the bends; 0 makes both faces sharp"}
];
If (2*t >= Min(b, h)) Error("t must be less than b/2 and h/2"); Abort; EndIf
If (c <= t) Error("c must be more than t"); Abort; EndIf
Include "shapes.inc";

m = (b - t)/2; toe = b/2 - t + c;
x() = {-toe, -m, -m, m, m, toe};
y() = {t/2, t/2, h - t/2, h - t/2, t/2, t/2};
thickness = t; bend = r; Call Strip;
Call Fill;
