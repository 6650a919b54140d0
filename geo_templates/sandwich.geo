// Sandwich.
// Centred on the origin. Balsa, foam and honeycomb vary widely: the core here is a timber, so give it your own.
// Family: composite
DefineConstant[
  b = {200, Min 1e-9, Name "Overall width"},
  h = {50, Min 1e-9, Name "Overall height"},
  t = {2, Min 1e-9, Name "Thickness of each skin"}
];
If (2*t >= h) Error("t must be less than h/2"); Abort; EndIf
Include "shapes.inc";

levels() = {-h/2, t - h/2, h/2 - t, h/2};
Call Stack;
Physical Surface("skins") = {1, 3};
Physical Surface("core") = {2};

/* csect settings
[regions]
skins = "6061-T6"
core = "C16"
*/
