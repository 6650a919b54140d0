// Channel with parallel flanges.
// The origin is the middle of the back of the web.
// Family: steel
// Also called: u, c
DefineConstant[
  h = {200, Min 1e-9, Name "Overall height"},
  b = {80, Min 1e-9, Name "Overall width"},
  t = {8, Min 1e-9, Name "Thickness, where tw or tf is not set"},
  tw = {t, Min 1e-9, Name "Web thickness"},
  tf = {t, Min 1e-9, Name "Flange thickness"},
  r = {0, Min 0, Name "Root radius"}
];
If (2*tf >= h) Error("tf must be less than h/2"); Abort; EndIf
If (tw >= b) Error("tw must be less than b"); Abort; EndIf
Include "shapes.inc";

f = h/2 - tf;
x() = {0, b, b, tw, tw, b, b, 0};
y() = {-h/2, -h/2, -f, -f, f, f, h/2, h/2};
round() = {0, 0, 0, r, r, 0, 0, 0};
Call Outline;
Call Fill;

m = (h - tf)/2;
thickness = tf; x() = {b, tw/2}; y() = {-m, -m}; Call Wall;
thickness = tw; x() = {tw/2, tw/2}; y() = {-m, m}; Call Wall;
thickness = tf; x() = {tw/2, b}; y() = {m, m}; Call Wall;
