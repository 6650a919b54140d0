// I section with unequal flanges.
// The origin is the middle of the bottom face.
// Family: steel
// Also called: mono_i
DefineConstant[
  h = {400, Min 1e-9, Name "Overall height"},
  b = {200, Min 1e-9, Name "Width of the top flange"},
  b2 = {120, Min 1e-9, Name "Width of the bottom flange"},
  tw = {8, Min 1e-9, Name "Web thickness"},
  tf = {16, Min 1e-9, Name "Thickness of the top flange"},
  tf2 = {12, Min 1e-9, Name "Thickness of the bottom flange"},
  r = {0, Min 0, Name "Root radius"}
];
If (tf + tf2 >= h) Error("tf + tf2 must be less than h"); Abort; EndIf
If (tw >= Min(b, b2)) Error("tw must be less than b and b2"); Abort; EndIf
Include "shapes.inc";

w = tw/2;
x() = {b2/2, b2/2, w, w, b/2, b/2, -b/2, -b/2, -w, -w, -b2/2, -b2/2};
y() = {0, tf2, tf2, h - tf, h - tf, h, h, h - tf, h - tf, tf2, tf2, 0};
round() = {0, 0, r, r, 0, 0, 0, 0, r, r, 0, 0};
Call Outline;
Call Fill;

thickness = tf; x() = {-b/2, b/2}; y() = {h - tf/2, h - tf/2}; Call Wall;
thickness = tf2; x() = {-b2/2, b2/2}; y() = {tf2/2, tf2/2}; Call Wall;
thickness = tw; x() = {0, 0}; y() = {tf2/2, h - tf/2}; Call Wall;
