// Trapezium.
// The origin is the middle of the base.
// Family: solid
// Also called: trapezoid
DefineConstant[
  b = {160, Min 1e-9, Name "Bottom width"},
  b2 = {80, Min 0, Name "Top width"},
  h = {100, Min 1e-9, Name "Height"},
  e = {0, Name "x of the middle of the top"}
];
Include "shapes.inc";

x() = {-b/2, b/2, e + b2/2, e - b2/2};
y() = {0, 0, h, h};
Call Sharp;
Call Outline;
Call Fill;
