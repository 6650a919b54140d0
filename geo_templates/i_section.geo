// I section with root fillets.
// Centred on the origin.
// Family: steel
// Also called: i, i_beam
DefineConstant[
  h = {300, Min 1e-9, Name "Overall height"},
  b = {150, Min 1e-9, Name "Overall width"},
  tw = {7.1, Min 1e-9, Name "Web thickness"},
  tf = {10.7, Min 1e-9, Name "Flange thickness"},
  r = {15, Min 0, Name "Root radius"}
];
If (2*tf >= h) Error("tf must be less than h/2"); Abort; EndIf
If (tw >= b) Error("tw must be less than b"); Abort; EndIf
Include "shapes.inc";

w = tw/2; f = h/2 - tf;
x() = {b/2, b/2, w, w, b/2, b/2, -b/2, -b/2, -w, -w, -b/2, -b/2};
y() = {-h/2, -f, -f, f, f, h/2, h/2, f, f, -f, -f, -h/2};
round() = {0, 0, r, r, 0, 0, 0, 0, r, r, 0, 0};
Call Outline;
Call Fill;

m = (h - tf)/2;
thickness = tf; x() = {-b/2, b/2}; y() = {m, m}; Call Wall;
y() = {-m, -m}; Call Wall;
thickness = tw; x() = {0, 0}; y() = {-m, m}; Call Wall;
