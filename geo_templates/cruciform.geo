// Cruciform.
// Centred on the origin.
// Family: solid
// Also called: cross
DefineConstant[
  b = {200, Min 1e-9, Name "Overall width"},
  h = {200, Min 1e-9, Name "Overall height"},
  t = {20, Min 1e-9, Name "Wall thickness"},
  r = {0, Min 0, Name "Root radius"}
];
If (t >= Min(b, h)) Error("t must be less than b and h"); Abort; EndIf
Include "shapes.inc";

x() = {b, t, t, -t, -t, -b, -b, -t, -t, t, t, b};
y() = {t, t, h, h, t, t, -t, -t, -h, -h, -t, -t};
round() = {0, r, 0, 0, r, 0, 0, r, 0, 0, r, 0};
For i In {0:11}
  x(i) = x(i)/2; y(i) = y(i)/2;
EndFor
Call Outline;
Call Fill;

thickness = t;
x() = {-b/2, b/2}; y() = {0, 0}; Call Wall;
x() = {0, 0}; y() = {-h/2, h/2}; Call Wall;
