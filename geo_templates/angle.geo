// Angle.
// The origin is the heel.
// Family: steel
DefineConstant[
  h = {150, Min 1e-9, Name "Overall height"},
  b = {100, Min 1e-9, Name "Overall width"},
  t = {10, Min 1e-9, Name "Wall thickness"},
  r = {0, Min 0, Name "Root radius"},
  r2 = {0, Min 0, Name "Toe radius"}
];
If (t >= Min(b, h)) Error("t must be less than b and h"); Abort; EndIf
Include "shapes.inc";

x() = {0, b, b, t, t, 0};
y() = {0, 0, t, t, h, h};
round() = {0, 0, r2, r, r2, 0}; radii = "r or r2";
Call Outline;
Call Fill;

thickness = t; x() = {b, t/2, t/2}; y() = {t/2, t/2, h}; Call Wall;
