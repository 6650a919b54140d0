// Ellipse.
// Centred on the origin.
// Family: solid
DefineConstant[
  b = {120, Min 1e-9, Name "Overall width"},
  h = {80, Min 1e-9, Name "Overall height"}
];

Point(1) = {0, 0, 0};
Point(2) = {b/2, 0, 0}; Point(3) = {0, h/2, 0}; Point(4) = {-b/2, 0, 0}; Point(5) = {0, -h/2, 0};
For i In {1:4}
  Ellipse(i) = {i + 1, 1, (b >= h) ? 2 : 3, i % 4 + 2};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Physical Surface("section") = {1};
