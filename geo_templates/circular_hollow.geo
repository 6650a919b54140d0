// Circular hollow section.
// Centred on the origin.
// Family: steel
// Also called: tube, pipe, chs
DefineConstant[
  d = {168.3, Min 1e-9, Name "Outer diameter"},
  t = {8, Min 1e-9, Name "Wall thickness"}
];
If (2*t >= d) Error("t must be less than d/2"); Abort; EndIf
Include "shapes.inc";

radius = d/2; Call Hoop;
radius = d/2 - t; Call Hoop;
Call Fill;

thickness = t; radius = (d - t)/2; Call HoopWall;
