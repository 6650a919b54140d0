// Cross-laminated timber.
// Centred on the origin. The boards of a layer are taken as glued edge to edge.
// Family: composite
// Also called: clt
DefineConstant[
  b = {1000, Min 1e-9, Name "Overall width"},
  n = {5, Min 3, Max 25, Name "Number of layers; odd"},
  t = {40, Min 1e-9, Name "Thickness of the layers along the beam"},
  t2 = {t, Min 1e-9, Name "Thickness of the cross layers"}
];
If (n % 2 != 1 || n != Floor(n)) Error("n must be an odd whole number"); Abort; EndIf
Include "shapes.inc";

levels() = {-((n + 1)*t + (n - 1)*t2)/4};
For i In {1:n}
  levels() += levels(i - 1) + ((i % 2) ? t : t2);
EndFor
Call Stack;
Physical Surface("along") = {1:n:2};
Physical Surface("across") = {2:n - 1:2};

/* csect settings
[regions]
along = { material = "C24", fibre = 0 }
across = { material = "C24", fibre = 90 }
*/
