// Tube with a slit.
// Centred on the origin, with the slit on the positive x axis.
// Family: steel
DefineConstant[
  d = {100, Min 1e-9, Name "Outer diameter"},
  t = {4, Min 1e-9, Name "Wall thickness"},
  angle = {2, Min 0.01, Max 350, Name "Angle of the slit, in degrees"}
];
If (2*t >= d) Error("t must be less than d/2"); Abort; EndIf
Include "shapes.inc";

Point(1) = {0, 0, 0};
For k In {0:2} // the outer face, the mid-line and the inner face
  For i In {0:4}
    turn = (angle/2 + i*(360 - angle)/4)*Pi/180;
    Point(10*k + 10 + i) = {(d - k*t)/2*Cos(turn), (d - k*t)/2*Sin(turn), 0};
  EndFor
  For i In {0:3}
    Circle(10*k + 10 + i) = {10*k + 10 + i, 1, 10*k + 11 + i};
  EndFor
EndFor
Line(1) = {14, 34}; Line(2) = {30, 10};
Curve Loop(1) = {10:13, 1, -33, -32, -31, -30, 2}; loops() = {1};
Call Fill;

thickness = t; curves() = {20:23}; Call NameWall;
