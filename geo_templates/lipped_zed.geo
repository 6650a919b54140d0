// Cold-formed Z purlin with lips.
// Centred on the origin.
// Family: steel
// Also called: lipped_z, purlin
DefineConstant[
  h = {200, Min 1e-9, Name "Overall height"},
  b = {65, Min 1e-9, Name "Overall flange width"},
  c = {20, Min 1e-9, Name "Overall lip length"},
  t = {1.5, Min 1e-9, Name "Wall thickness"},
  r = {3, Min 0, Name "Inside radius of the bends; 0 makes both faces sharp"}
];
If (2*t >= Min(b, h)) Error("t must be less than b/2 and h/2"); Abort; EndIf
If (c <= t) Error("c must be more than t"); Abort; EndIf
If (c > h) Error("c must be at most h"); Abort; EndIf
Include "shapes.inc";

m = (h - t)/2;
x() = {t - b, t - b, 0, 0, b - t, b - t};
y() = {c - h/2, -m, -m, m, m, h/2 - c};
thickness = t; bend = r; Call Strip;
Call Fill;
