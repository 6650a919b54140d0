// Laminated tube.
// Centred on the origin. A positive angle winds the fibres anticlockwise as z grows.
// Family: composite
DefineConstant[
  d = {60, Min 1e-9, Name "Outer diameter"},
  n = {4, Min 2, Max 40, Name "Number of plies"},
  t = {1, Min 1e-9, Name "Thickness of each ply"},
  angle = {45, Min -90, Max 90, Name "Fibre angle of the outer ply and every second one, in degrees"},
  angle2 = {-angle, Min -90, Max 90, Name "Fibre angle of the others"}
];
If (n != Floor(n)) Error("n must be a whole number"); Abort; EndIf
If (2*n*t >= d) Error("n*t must be less than d/2"); Abort; EndIf
Include "shapes.inc";

radius = d/2; Call Hoop;
Physical Curve("outside") = {curves()};
For i In {1:n}
  radius = d/2 - i*t; Call Hoop;
  Plane Surface(i) = {loops(i - 1), loops(i)};
EndFor
Physical Surface("odd_plies") = {1:n:2};
Physical Surface("even_plies") = {2:n:2};

/* csect settings
[regions]
odd_plies = { material = "carbon-epoxy", fibre = "angle", ply = "outside" }
even_plies = { material = "carbon-epoxy", fibre = "angle2", ply = "outside" }
*/
