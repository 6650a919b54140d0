// Concrete-filled steel tube.
// Centred on the origin.
// Family: composite
DefineConstant[
  d = {273, Min 1e-9, Name "Outer diameter"},
  t = {10, Min 1e-9, Name "Wall thickness"}
];
If (2*t >= d) Error("t must be less than d/2"); Abort; EndIf
Include "shapes.inc";

radius = d/2; Call Hoop;
radius = d/2 - t; Call Hoop;
Plane Surface(1) = {loops()}; Plane Surface(2) = {loops(1)};
Physical Surface("tube") = {1};
Physical Surface("core") = {2};

/* csect settings
[regions]
tube = "S355"
core = "C30/37"
*/
