// Circular sector.
// The centre is the origin, and the x axis halves the angle.
// Family: solid
// Also called: sector
DefineConstant[
  r = {100, Min 1e-9, Name "Radius"},
  angle = {90, Min 1, Max 359, Name "Angle in degrees"}
];

Point(1) = {0, 0, 0};
For i In {0:4} // Gmsh's arcs must be less than half a turn
  Point(2 + i) = {r*Cos((i/4 - 0.5)*angle*Pi/180), r*Sin((i/4 - 0.5)*angle*Pi/180), 0};
EndFor
For i In {1:4}
  Circle(i) = {i + 1, 1, i + 2};
EndFor
Line(5) = {6, 1}; Line(6) = {1, 2};
Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Physical Surface("section") = {1};
