// Elliptical hollow section.
// Centred on the origin. Both faces are ellipses, so the wall is t on the axes and a little less between.
// Family: steel
// Also called: ehs
DefineConstant[
  h = {200, Min 1e-9, Name "Overall height"},
  b = {100, Min 1e-9, Name "Overall width"},
  t = {6.3, Min 1e-9, Name "Wall thickness"}
];
If (2*t >= Min(b, h)) Error("t must be less than b/2 and h/2"); Abort; EndIf

Point(1) = {0, 0, 0};
Point(2) = {b/2, 0, 0}; Point(3) = {0, h/2, 0}; Point(4) = {-b/2, 0, 0}; Point(5) = {0, -h/2, 0};
For i In {1:4}
  Ellipse(i) = {i + 1, 1, (b >= h) ? 2 : 3, i % 4 + 2};
EndFor
Curve Loop(1) = {1:4};
Point(6) = {b/2 - t, 0, 0}; Point(7) = {0, h/2 - t, 0}; Point(8) = {t - b/2, 0, 0}; Point(9) = {0, t - h/2, 0};
For i In {1:4}
  Ellipse(4 + i) = {i + 5, 1, (b >= h) ? 6 : 7, i % 4 + 6};
EndFor
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Physical Surface("section") = {1};
