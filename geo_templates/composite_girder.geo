// Steel girder with a concrete slab.
// The origin is the middle of the bottom face.
// Family: composite
DefineConstant[
  h = {400, Min 1e-9, Name "Height of the girder"},
  b = {180, Min 1e-9, Name "Width of its flanges"},
  tw = {8.6, Min 1e-9, Name "Web thickness"},
  tf = {13.5, Min 1e-9, Name "Flange thickness"},
  r = {21, Min 0, Name "Root radius"},
  bc = {1500, Min 1e-9, Name "Width of the slab"},
  hc = {150, Min 1e-9, Name "Thickness of the slab"}
];
If (2*tf >= h) Error("tf must be less than h/2"); Abort; EndIf
If (tw >= b) Error("tw must be less than b"); Abort; EndIf
If (bc < b) Error("bc must be at least b"); Abort; EndIf
Include "shapes.inc";

w = tw/2;
x() = {-b/2, -b/2, -w, -w, -b/2, -b/2, b/2, b/2, w, w, b/2, b/2};
y() = {h, h - tf, h - tf, tf, tf, 0, 0, tf, tf, h - tf, h - tf, h};
round() = {0, 0, r, r, 0, 0, 0, 0, r, r, 0, 0};
Call Outline;
girder = news; Plane Surface(girder) = {loops()};

// The slab shares the girder's top face, which is the first of its curves.
rim() = {p_out(11)};
x() = {bc/2, bc/2, -bc/2, -bc/2}; y() = {h, h + hc, h + hc, h};
For i In {0:3}
  If (bc > b || y(i) > h)
    rim() += newp; Point(newp) = {x(i), y(i), 0};
  EndIf
EndFor
rim() += p_out(0);
sides() = {-curves(0)};
For i In {1:#rim() - 1}
  sides() += newc; Line(newc) = {rim(i - 1), rim(i)};
EndFor
loop = newcl; Curve Loop(loop) = {sides()};
slab = news; Plane Surface(slab) = {loop};
Physical Surface("girder") = {girder};
Physical Surface("slab") = {slab};

/* csect settings
[regions]
girder = "S355"
slab = "C30/37"
*/
