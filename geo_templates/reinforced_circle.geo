// Reinforced concrete circle, uncracked.
// Centred on the origin, with a bar on the positive y axis.
// Family: composite
DefineConstant[
  d = {500, Min 1e-9, Name "Diameter"},
  n = {8, Min 2, Max 200, Name "Number of bars"},
  db = {20, Min 1e-9, Name "Diameter of the bars"},
  cover = {40, Min 1e-9, Name "Concrete over the bars"}
];
If (n != Floor(n)) Error("n must be a whole number"); Abort; EndIf
If (db >= (d - 2*cover - db)*Sin(Pi/n)) Error("d is too small for cover, n and db: the bars touch"); Abort; EndIf
Include "shapes.inc";

radius = d/2; Call Hoop;
For i In {0:n - 1}
  cx = (d/2 - cover - db/2)*Sin(2*i*Pi/n); cy = (d/2 - cover - db/2)*Cos(2*i*Pi/n);
  radius = db/2; Call Hoop;
EndFor
Plane Surface(1) = {loops()};
For i In {1:#loops() - 1}
  Plane Surface(1 + i) = {loops(i)};
EndFor
Physical Surface("concrete") = {1};
Physical Surface("bars") = {2:#loops()};

/* csect settings
[regions]
concrete = "C30/37"
bars = "B500"
*/
