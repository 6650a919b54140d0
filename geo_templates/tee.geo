// Tee.
// The origin is the middle of the foot of the web.
// Family: steel
// Also called: t
DefineConstant[
  h = {120, Min 1e-9, Name "Overall height"},
  b = {120, Min 1e-9, Name "Overall width"},
  t = {10, Min 1e-9, Name "Thickness, where tw or tf is not set"},
  tw = {t, Min 1e-9, Name "Web thickness"},
  tf = {t, Min 1e-9, Name "Flange thickness"},
  r = {0, Min 0, Name "Root radius"}
];
If (tf >= h) Error("tf must be less than h"); Abort; EndIf
If (tw >= b) Error("tw must be less than b"); Abort; EndIf
Include "shapes.inc";

w = tw/2;
x() = {w, w, b/2, b/2, -b/2, -b/2, -w, -w};
y() = {0, h - tf, h - tf, h, h, h - tf, h - tf, 0};
round() = {0, r, 0, 0, 0, 0, r, 0};
Call Outline;
Call Fill;

thickness = tf; x() = {-b/2, b/2}; y() = {h - tf/2, h - tf/2}; Call Wall;
thickness = tw; x() = {0, 0}; y() = {0, h - tf/2}; Call Wall;
