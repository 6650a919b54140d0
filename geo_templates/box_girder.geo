// Bridge box girder.
// The origin is the middle of the soffit.
// Family: cellular
// Also called: bridge
DefineConstant[
  b = {15000, Min 1e-9, Name "Width of the deck"},
  h = {3000, Min 1e-9, Name "Overall height"},
  b1 = {8000, Min 1e-9, Name "Distance between the mid-lines of the webs at the deck"},
  b2 = {6000, Min 1e-9, Name "Distance between them at the bottom slab"},
  tf = {280, Min 1e-9, Name "Thickness of the deck"},
  tf2 = {240, Min 1e-9, Name "Thickness of the bottom slab"},
  tw = {400, Min 1e-9, Name "Thickness of the webs"},
  r = {0, Min 0, Name "Radius of the fillets inside the box and under the deck"}
];
If (tf + tf2 >= h) Error("tf + tf2 must be less than h"); Abort; EndIf
Include "shapes.inc";

low = tf2/2; high = h - tf/2;
lean = (b1 - b2)/2/(high - low);
half = tw/2*Hypot(1, lean); // half a web, measured along x
soffit = b2/2 - lean*low; // x of a web's mid-line at y = 0, at the top of the bottom slab and under the deck
floor = soffit + lean*tf2;
ceiling = soffit + lean*(h - tf);
If (Min(floor, ceiling) <= half) Error("tw is too large for b1 and b2: the webs leave no cell"); Abort; EndIf
If (Max(ceiling + half, b1/2) >= b/2) Error("b must be more than b1 plus a web"); Abort; EndIf
x() = {soffit + half, ceiling + half, b/2, b/2, -b/2, -b/2, -ceiling - half, -soffit - half};
y() = {0, h - tf, h - tf, h, h, h - tf, h - tf, 0};
round() = {0, r, 0, 0, 0, 0, r, 0}; Call Outline;
x() = {floor - half, ceiling - half, half - ceiling, half - floor}; y() = {tf2, h - tf, h - tf, tf2};
round() = {r, r, r, r}; Call Outline;
Call Fill;

thickness = tf; x() = {-b/2, b/2}; y() = {high, high}; Call Wall;
thickness = tf2; x() = {-b2/2, b2/2}; y() = {low, low}; Call Wall;
thickness = tw; x() = {b2/2, b1/2}; y() = {low, high}; Call Wall;
x() = {-b2/2, -b1/2}; Call Wall;
