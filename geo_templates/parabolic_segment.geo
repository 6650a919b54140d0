// Parabolic segment.
// The origin is the middle of the base.
// Family: solid
DefineConstant[
  b = {120, Min 1e-9, Name "Base"},
  h = {80, Min 1e-9, Name "Height"}
];

Point(1) = {-b/2, 0, 0}; Point(2) = {b/2, 0, 0};
Point(3) = {0, 2*h, 0}; // a quadratic Bezier curve is a parabola, half as high as its middle point
Line(1) = {1, 2}; Bezier(2) = {2, 3, 1};
Curve Loop(1) = {1, 2}; Plane Surface(1) = {1};
Physical Surface("section") = {1};
