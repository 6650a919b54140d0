// Rectangle.
// Centred on the origin.
// Family: solid
DefineConstant[
  b = {100, Min 1e-9, Name "Overall width"},
  h = {200, Min 1e-9, Name "Overall height"},
  r = {0, Min 0, Name "Corner radius"}
];
Include "shapes.inc";

x() = {-b/2, b/2, b/2, -b/2};
y() = {-h/2, -h/2, h/2, h/2};
round() = {r, r, r, r};
Call Outline;
Call Fill;
