// Box of equal cells in a row.
// Centred on the origin.
// Family: cellular
DefineConstant[
  b = {600, Min 1e-9, Name "Overall width"},
  h = {200, Min 1e-9, Name "Overall height"},
  n = {3, Min 1, Max 200, Name "Number of cells"},
  t = {8, Min 1e-9, Name "Thickness, where tw or tf is not set"},
  tw = {t, Min 1e-9, Name "Web thickness"},
  tf = {t, Min 1e-9, Name "Flange thickness"}
];
If (n != Floor(n)) Error("n must be a whole number"); Abort; EndIf
If (2*tf >= h) Error("tf must be less than h/2"); Abort; EndIf
If ((n + 1)*tw >= b) Error("tw must be less than b/(n + 1)"); Abort; EndIf
Include "shapes.inc";

x() = {-b/2, b/2, b/2, -b/2}; y() = {-h/2, -h/2, h/2, h/2};
Call Sharp;
Call Outline;
pitch = (b - tw)/n;
For i In {0:n - 1}
  left = tw - b/2 + i*pitch;
  x() = {left, left + pitch - tw, left + pitch - tw, left}; y() = {tf - h/2, tf - h/2, h/2 - tf, h/2 - tf};
  Call Outline;
EndFor
Call Fill;

m = (h - tf)/2;
thickness = tf; x() = {(tw - b)/2, (b - tw)/2}; y() = {-m, -m}; Call Wall;
y() = {m, m}; Call Wall;
For i In {0:n}
  thickness = tw; x() = {(tw - b)/2 + i*pitch, (tw - b)/2 + i*pitch}; y() = {-m, m}; Call Wall;
EndFor
