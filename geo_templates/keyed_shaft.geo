// Shaft with a keyway.
// Centred on the origin, with the keyway at the top.
// Family: solid
// Also called: keyway
DefineConstant[
  d = {60, Min 1e-9, Name "Diameter"},
  b = {18, Min 1e-9, Name "Width of the keyway"},
  depth = {7, Min 1e-9, Name "Depth of the keyway, from the top of the full circle"},
  r = {0.6, Min 0, Name "Radius of the keyway's corners"}
];
If (b >= d) Error("b must be less than d"); Abort; EndIf
If (Abs(d/2 - depth) >= Sqrt(d^2 - b^2)/2)
  Error("depth must put the floor of the keyway inside the shaft"); Abort;
EndIf
Include "shapes.inc";

lip = Sqrt(d^2 - b^2)/2;
x() = {b/2, b/2, -b/2, -b/2};
y() = {lip, d/2 - depth, d/2 - depth, lip};
round() = {0, r, r, 0};
closed = 0; Call Path;
centre = newp; Point(centre) = {0, 0, 0};
rim() = {p_out(3), centre + 1, centre + 2, centre + 3, p_out(0)};
Point(centre + 1) = {-d/2, 0, 0}; Point(centre + 2) = {0, -d/2, 0}; Point(centre + 3) = {d/2, 0, 0};
For i In {0:3}
  curves() += newc; Circle(newc) = {rim(i), centre, rim(i + 1)};
EndFor
loops() = {newcl}; Curve Loop(newcl) = {curves()};
Call Fill;
