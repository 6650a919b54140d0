// Shaft with a circular groove.
// The shaft is centred on the origin, and the groove on the shaft's surface at (-d/2, 0).
// Family: solid
DefineConstant[
  d = {100, Min 1e-9, Name "Diameter"},
  r = {10, Min 0, Name "Radius of the groove"}
];
If (r >= d) Error("r must be less than d"); Abort; EndIf
Include "shapes.inc";

If (r == 0)
  radius = d/2; Call Hoop;
Else
  lip_x = r^2/d - d/2; lip_y = r*Sqrt(1 - (r/d)^2); // where the two circles cross
  Point(1) = {0, 0, 0}; Point(2) = {-d/2, 0, 0};
  Point(3) = {lip_x, -lip_y, 0}; Point(4) = {d/2, 0, 0}; Point(5) = {lip_x, lip_y, 0}; Point(6) = {r - d/2, 0, 0};
  half = Atan2(lip_y, lip_x)/2;
  Point(7) = {d/2*Cos(half), -d/2*Sin(half), 0}; Point(8) = {d/2*Cos(half), d/2*Sin(half), 0};
  Circle(1) = {3, 1, 7}; Circle(2) = {7, 1, 4}; Circle(3) = {4, 1, 8}; Circle(4) = {8, 1, 5};
  Circle(5) = {5, 2, 6}; Circle(6) = {6, 2, 3};
  Curve Loop(1) = {1:6}; loops() = {1};
EndIf
Call Fill;
