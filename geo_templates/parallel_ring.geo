// Ring with parallel partitions.
// Centred on the origin. The partitions are horizontal.
// Family: cellular
DefineConstant[
  d = {200, Min 1e-9, Name "Outer diameter"},
  t = {5, Min 1e-9, Name "Wall thickness"},
  n = {2, Min 1, Max 60, Name "Number of partitions, evenly spaced"},
  tp = {t, Min 1e-9, Name "Thickness of the partitions"}
];
If (n != Floor(n)) Error("n must be a whole number"); Abort; EndIf
If (2*t >= d) Error("t must be less than d/2"); Abort; EndIf
If (Max(tp, (t + tp)/2) >= (d - t)/(n + 1))
  Error("t or tp is too large for n: the partitions leave no cells"); Abort;
EndIf
Include "shapes.inc";

radius = d/2; Call Hoop;
inner = d/2 - t; pitch = (d - t)/(n + 1);
centre = newp; Point(centre) = {0, 0, 0};
For i In {0:n} // each cell, from the bottom
  low = (t - d)/2 + i*pitch + tp/2; high = low + pitch - tp;
  If (i == 0) low = -inner; EndIf
  If (i == n) high = inner; EndIf
  p = newp; c = newc; upper_left = p + 2 + (i < n); lower_left = (i > 0) ? p + 4 : p;
  Point(p) = {Sqrt(inner^2 - low^2), low, 0}; Point(p + 2) = {Sqrt(inner^2 - high^2), high, 0};
  curves() = {c, c + 1};
  If (i < n)
    Point(upper_left) = {-Sqrt(inner^2 - high^2), high, 0}; Line(c + 2) = {p + 2, upper_left}; curves() += c + 2;
  EndIf
  If (i > 0)
    Point(lower_left) = {-Sqrt(inner^2 - low^2), low, 0}; Line(c + 3) = {lower_left, p}; curves() += c + 3;
  EndIf
  Circle(c) = {p, centre, p + 2}; Circle(c + 1) = {upper_left, centre, lower_left};
  loops() += newcl; Curve Loop(newcl) = {curves()};
EndFor
Call Fill;

thickness = t; radius = (d - t)/2; Call HoopWall;
For i In {1:n}
  level = i*pitch - radius; half = Sqrt(radius^2 - level^2);
  thickness = tp; x() = {-half, half}; y() = {level, level}; Call Wall;
EndFor
