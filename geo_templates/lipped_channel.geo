// Cold-formed C with lips.
// The origin is the middle of the back of the web.
// Family: steel
// Also called: lipped_c
DefineConstant[
  h = {200, Min 1e-9, Name "Overall height"},
  b = {65, Min 1e-9, Name "Overall flange width"},
  c = {20, Min 1e-9, Name "Overall lip length"},
  t = {1.5, Min 1e-9, Name "Wall thickness"},
  r = {3, Min 0, Name "Inside radius of the bends; 0 makes both faces sharp"}
];
If (2*t >= Min(b, h)) Error("t must be less than b/2 and h/2"); Abort; EndIf
If (c <= t) Error("c must be more than t"); Abort; EndIf
If (2*c >= h) Error("c must be less than h/2"); Abort; EndIf
Include "shapes.inc";

m = (h - t)/2;
x() = {b - t/2, b - t/2, t/2, t/2, b - t/2, b - t/2};
y() = {c - h/2, -m, -m, m, m, h/2 - c};
thickness = t; bend = r; Call Strip;
Call Fill;
