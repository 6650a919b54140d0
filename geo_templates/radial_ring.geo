// Ring with radial partitions.
// Centred on the origin, with a partition on the positive y axis.
// Family: cellular
DefineConstant[
  d = {200, Min 1e-9, Name "Outer diameter"},
  t = {5, Min 1e-9, Name "Wall thickness"},
  n = {3, Min 2, Max 60, Name "Number of partitions, which meet at the centre"},
  tp = {t, Min 1e-9, Name "Thickness of the partitions"}
];
If (n != Floor(n)) Error("n must be a whole number"); Abort; EndIf
If (2*t >= d) Error("t must be less than d/2"); Abort; EndIf
If (tp/2 >= (d/2 - t)*Sin(Pi/n)) Error("tp is too large for n: the partitions fill the ring"); Abort; EndIf
Include "shapes.inc";

radius = d/2; Call Hoop;
inner = d/2 - t;
aside = Asin(tp/2/inner); // the angle that half a partition takes up on the inner face
centre = newp; Point(centre) = {0, 0, 0};
For i In {0:n - 1}
  middle = Pi/2 + (2*i + 1)*Pi/n; p = newp; c = newc;
  Point(p) = {tp/2/Sin(Pi/n)*Cos(middle), tp/2/Sin(Pi/n)*Sin(middle), 0};
  For k In {-1:1}
    Point(p + 2 + k) = {inner*Cos(middle + k*(Pi/n - aside)), inner*Sin(middle + k*(Pi/n - aside)), 0};
  EndFor
  Line(c) = {p, p + 1}; Circle(c + 1) = {p + 1, centre, p + 2};
  Circle(c + 2) = {p + 2, centre, p + 3}; Line(c + 3) = {p + 3, p};
  loops() += newcl; Curve Loop(newcl) = {c:c + 3};
EndFor
Call Fill;

thickness = t; radius = (d - t)/2; Call HoopWall;
For i In {0:n - 1}
  thickness = tp; x() = {0, -radius*Sin(2*i*Pi/n)}; y() = {0, radius*Cos(2*i*Pi/n)}; Call Wall;
EndFor
