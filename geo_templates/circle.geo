// Circle.
// Centred on the origin.
// Family: solid
// Also called: disc, disk
DefineConstant[
  d = {100, Min 1e-9, Name "Diameter"}
];
Include "shapes.inc";

radius = d/2; Call Hoop;
Call Fill;
