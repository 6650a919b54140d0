// A welded girder under a slab.
SetFactory("OpenCASCADE");
DefineConstant[ h = 400, slab_width = 1200 ];
Rectangle(1) = {-100, 0, 0, 200, 20};
Rectangle(2) = {-6, 20, 0, 12, h - 40};
Rectangle(3) = {-100, h - 20, 0, 200, 20};
Rectangle(4) = {-slab_width/2, h, 0, slab_width, 160};
Coherence;
Physical Surface("girder") = {1:3};
Physical Surface("slab") = {4};
