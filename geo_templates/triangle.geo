// Triangle.
// The base starts at the origin. It is equilateral unless h or a is set.
// Family: solid
DefineConstant[
  b = {100, Min 1e-9, Name "Base"},
  h = {b*Sqrt(3)/2, Min 1e-9, Name "Height"},
  a = {b/2, Name "x of the apex"}
];
Include "shapes.inc";

x() = {0, b, a};
y() = {0, 0, h};
Call Sharp;
Call Outline;
Call Fill;
