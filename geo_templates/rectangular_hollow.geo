// Rectangular hollow section.
// Centred on the origin.
// Family: steel
// Also called: box, rhs
DefineConstant[
  h = {200, Min 1e-9, Name "Overall height"},
  b = {100, Min 1e-9, Name "Overall width"},
  t = {8, Min 1e-9, Name "Wall thickness"},
  r = {0, Min 0, Name "Outer corner radius"},
  ri = {Max(r - t, 0), Min 0, Name "Inner corner radius"}
];
If (2*t >= Min(b, h)) Error("t must be less than b/2 and h/2"); Abort; EndIf
If ((r - ri)*(Sqrt(2) - 1) >= t*Sqrt(2))
  Error("r is too large for ri and t: the corners have no thickness"); Abort;
EndIf
Include "shapes.inc";

x() = {-b/2, b/2, b/2, -b/2}; y() = {-h/2, -h/2, h/2, h/2};
round() = {r, r, r, r}; Call Outline;
x() = {t - b/2, b/2 - t, b/2 - t, t - b/2}; y() = {t - h/2, t - h/2, h/2 - t, h/2 - t};
round() = {ri, ri, ri, ri}; radii = "ri"; Call Outline;
Call Fill;

m = (r + ri)/2;
x() = {(t - b)/2, (b - t)/2, (b - t)/2, (t - b)/2}; y() = {(t - h)/2, (t - h)/2, (h - t)/2, (h - t)/2};
round() = {m, m, m, m}; thickness = t; Call Path;
Call NameWall;
