// Macros that the templates share. Set the variables that a macro names, then Call it.
// A Call must end its line: Gmsh runs the rest of the line first.

// Lines through the corners x(), y(), rounded with the radii round(). A radius may be 0.
// The path is closed if closed = 1. Gives curves(). The text in radii names the radii in an error.
Macro Path
  p_x() = {}; p_y() = {}; p_r() = {}; p_size = 0;
  For p_i In {0:#x() - 1}
    p_size = Max(p_size, Hypot(x(p_i) - x(0), y(p_i) - y(0)));
  EndFor
  p_tiny = 1e-7*p_size;
  For p_i In {0:#x() - 1} // leave out corners that repeat the one before
    p_j = (p_i + #x() - 1) % #x();
    If (Hypot(x(p_i) - x(p_j), y(p_i) - y(p_j)) > p_tiny || (p_i == 0 && !closed))
      p_x() += x(p_i); p_y() += y(p_i); p_r() += round(p_i);
    EndIf
  EndFor
  p_n = #p_x(); p_cut() = {}; p_turn() = {}; p_way() = {}; p_length() = {};
  For p_i In {0:p_n - 1}
    p_j = (p_i + 1) % p_n;
    p_way() += Atan2(p_y(p_j) - p_y(p_i), p_x(p_j) - p_x(p_i));
    p_length() += Hypot(p_x(p_j) - p_x(p_i), p_y(p_j) - p_y(p_i));
  EndFor
  For p_i In {0:p_n - 1} // how much of each side a rounded corner takes
    p_a = p_way(p_i) - p_way((p_i + p_n - 1) % p_n);
    p_turn() += Atan2(Sin(p_a), Cos(p_a));
    p_cut() += (closed || (p_i > 0 && p_i < p_n - 1))*p_r(p_i)*Tan(Abs(p_turn(p_i))/2);
  EndFor
  p_in() = {}; p_out() = {}; curves() = {};
  For p_i In {0:p_n - 1}
    p_j = (p_i + p_n - 1) % p_n;
    p_length(p_j) = p_length(p_j) - p_cut(p_j) - p_cut(p_i);
    If (p_length(p_j) < -p_tiny && (closed || p_i > 0))
      Error(StrCat(radii, " is too large for the sides that it rounds")); Abort;
    EndIf
    p_out() += newp;
    Point(p_out(p_i)) = {p_x(p_i) + p_cut(p_i)*Cos(p_way(p_i)), p_y(p_i) + p_cut(p_i)*Sin(p_way(p_i)), 0};
  EndFor
  For p_i In {!closed:p_n - 1}
    p_j = (p_i + p_n - 1) % p_n;
    p_end = p_out(p_i);
    p_bx = p_x(p_i) - p_cut(p_i)*Cos(p_way(p_j)); p_by = p_y(p_i) - p_cut(p_i)*Sin(p_way(p_j));
    If (p_length(p_j) <= p_tiny && p_cut(p_i) > p_tiny)
      p_end = p_out(p_j);
    Else
      If (p_cut(p_i) > p_tiny)
        p_end = newp; Point(p_end) = {p_bx, p_by, 0};
      EndIf
      curves() += newc; Line(newc) = {p_out(p_j), p_end};
    EndIf
    If (p_cut(p_i) > p_tiny)
      p_a = p_r(p_i)*p_turn(p_i)/Abs(p_turn(p_i));
      p_centre = newp; Point(p_centre) = {p_bx - p_a*Sin(p_way(p_j)), p_by + p_a*Cos(p_way(p_j)), 0};
      curves() += newc; Circle(newc) = {p_end, p_centre, p_out(p_i)};
    EndIf
  EndFor
Return

// A closed Path. Adds its loop to loops().
Macro Outline
  closed = 1; Call Path;
  loops() += newcl; Curve Loop(newcl) = {curves()};
Return

// Sets every radius in round() to 0.
Macro Sharp
  round() = {};
  For p_i In {1:#x()}
    round() += 0;
  EndFor
Return

// A circle of the given radius about (cx, cy), anticlockwise. Gives curves().
Macro HoopPath
  p_centre = newp; Point(p_centre) = {cx, cy, 0}; curves() = {};
  Point(p_centre + 1) = {cx + radius, cy, 0}; Point(p_centre + 2) = {cx, cy + radius, 0};
  Point(p_centre + 3) = {cx - radius, cy, 0}; Point(p_centre + 4) = {cx, cy - radius, 0};
  For p_i In {1:4}
    curves() += newc; Circle(newc) = {p_centre + p_i, p_centre, p_centre + p_i % 4 + 1};
  EndFor
Return

// A HoopPath. Adds its loop to loops().
Macro Hoop
  Call HoopPath;
  loops() += newcl; Curve Loop(newcl) = {curves()};
Return

// Marks curves() as a mid-line of the given thickness, for csect thinwall and csect check.
Macro NameWall
  walls += 1;
  Physical Curve(Sprintf("wall %g t=%.17g", walls, thickness)) = {curves()};
Return

// A mid-line with sharp corners through x(), y(). Repeat the first corner to close it.
Macro Wall
  Call Sharp;
  closed = 0; Call Path;
  Call NameWall;
Return

// A circular mid-line, as HoopPath.
Macro HoopWall
  Call HoopPath;
  Call NameWall;
Return

// A sheet of the given thickness folded along the mid-line x(), y(), with the inside radius bend.
// Adds its loop to loops(), and marks the mid-line. With bend = 0 both faces have sharp corners.
Macro Strip
  s_x() = x(); s_y() = y(); s_n = #x(); x() = {}; y() = {}; round() = {};
  For s_k In {0:2*s_n - 1} // up the right face and back down the left
    s_side = (s_k < s_n) ? -1 : 1;
    s_i = (s_k < s_n) ? s_k : 2*s_n - 1 - s_k;
    s_a = Max(s_i, 1); s_b = Min(s_i + 1, s_n - 1);
    s_way = Atan2(s_y(s_a) - s_y(s_a - 1), s_x(s_a) - s_x(s_a - 1));
    s_turn = Atan2(s_y(s_b) - s_y(s_b - 1), s_x(s_b) - s_x(s_b - 1)) - s_way;
    s_turn = Atan2(Sin(s_turn), Cos(s_turn));
    s_reach = s_side*thickness/2/Cos(s_turn/2);
    x() += s_x(s_i) - s_reach*Sin(s_way + s_turn/2);
    y() += s_y(s_i) + s_reach*Cos(s_way + s_turn/2);
    round() += (bend > 0 && s_turn != 0)*(bend + thickness*(s_side*s_turn < 0));
  EndFor
  Call Outline;
  x() = s_x(); y() = s_y(); round() = {};
  For s_k In {1:s_n}
    round() += (bend > 0)*(bend + thickness/2);
  EndFor
  closed = 0; Call Path;
  Call NameWall;
Return

// Surfaces 1, 2, ... of width b, between the heights in levels().
Macro Stack
  For i In {0:#levels() - 1}
    Point(2*i + 1) = {-b/2, levels(i), 0}; Point(2*i + 2) = {b/2, levels(i), 0};
    Line(3*i + 1) = {2*i + 1, 2*i + 2};
    If (i > 0)
      Line(3*i - 1) = {2*i, 2*i + 2}; Line(3*i) = {2*i + 1, 2*i - 1};
      Curve Loop(i) = {3*i - 2, 3*i - 1, -(3*i + 1), 3*i}; Plane Surface(i) = {i};
    EndIf
  EndFor
Return

// The surface inside the first of loops() and outside the others.
Macro Fill
  surface = news; Plane Surface(surface) = {loops()};
  Physical Surface("section") = {surface};
Return

loops() = {}; walls = 0; cx = 0; cy = 0; radii = "r";
// End of the shared macros.
