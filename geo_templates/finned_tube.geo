// Tube with fins.
// Centred on the origin, with a fin on the positive x axis.
// Family: cellular
DefineConstant[
  d = {120, Min 1e-9, Name "Outer diameter"},
  t = {4, Min 1e-9, Name "Wall thickness"},
  n = {4, Min 1, Max 120, Name "Number of fins"},
  c = {40, Min 1e-9, Name "How far each fin stands out from the tube"},
  tf = {t, Min 1e-9, Name "Thickness of the fins"}
];
If (n != Floor(n)) Error("n must be a whole number"); Abort; EndIf
If (2*t >= d) Error("t must be less than d/2"); Abort; EndIf
If (tf >= d*Sin(Pi/Max(n, 2))) Error("tf is too large for n: the fins run into each other"); Abort; EndIf
Include "shapes.inc";

aside = Asin(tf/d); // the angle that half a fin takes up on the tube
Point(1) = {0, 0, 0};
For i In {0:n - 1}
  p = 2 + 6*i; turn = 2*i*Pi/n; gap = 2*Pi/n - 2*aside;
  Point(p) = {d/2*Cos(turn - aside), d/2*Sin(turn - aside), 0};
  Point(p + 1) = {(d/2 + c)*Cos(turn) + tf/2*Sin(turn), (d/2 + c)*Sin(turn) - tf/2*Cos(turn), 0};
  Point(p + 2) = {(d/2 + c)*Cos(turn) - tf/2*Sin(turn), (d/2 + c)*Sin(turn) + tf/2*Cos(turn), 0};
  For k In {0:2}
    Point(p + 3 + k) = {d/2*Cos(turn + aside + k*gap/3), d/2*Sin(turn + aside + k*gap/3), 0};
  EndFor
EndFor
For i In {0:6*n - 1}
  If (i % 6 < 3)
    Line(i + 1) = {i + 2, i + 3};
  Else
    Circle(i + 1) = {i + 2, 1, (i + 1) % (6*n) + 2};
  EndIf
EndFor
Curve Loop(1) = {1:6*n}; loops() = {1};
radius = d/2 - t; Call Hoop;
Call Fill;

thickness = t; radius = (d - t)/2; Call HoopWall;
For i In {0:n - 1}
  turn = 2*i*Pi/n; thickness = tf;
  x() = {radius*Cos(turn), (d/2 + c)*Cos(turn)}; y() = {radius*Sin(turn), (d/2 + c)*Sin(turn)}; Call Wall;
EndFor
