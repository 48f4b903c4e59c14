// A plant's colours and its place.

//@ import shared/placement

struct PlantMaterial {
    placement: ln_Placement,
    bark: vec3f,
    // Segments thinner than this take the colour of twigs.
    twig_radius: f32,
    twig: vec3f,
    // How much of the bark is covered by dark bands, as on a birch.
    bands: f32,
    leaf: vec3f,
    // How deep the bark's furrows are.
    furrows: f32,
    // Each leaf is somewhere between `leaf` and this.
    leaf_tint: vec3f,
    // How much wider the trunk is at the ground.
    flare: f32,
    // A point of the drawing is at (point - origin) * scale in the plant's own frame.
    origin: vec3f,
    scale: f32,
    // The height that the trunk flares at.
    soil: f32,
    snow: f32,
    canopy_tile: vec2f,
    // A point that a shader has is at anchor + point * shrink in the plant's own frame.
    anchor: vec3f,
    shrink: f32,
    // How much wider a leaf's card is than the leaf's `width`, and the layer of its picture of bark, or -1.
    leaf_spread: f32,
    @size(12) bark_layer: f32,
    // The colours that `'` selects, four to an element, as RGBA bytes with a gamma of 2.
    palette: array<vec4u, 64>,
}

@group(1) @binding(5) var<uniform> plant_material: PlantMaterial;

// Colour 0 is the plant's own.
fn painted(colour: u32, own: vec3f) -> vec3f {
    let stored = unpack4x8unorm(plant_material.palette[colour / 4u][colour % 4u]).rgb;
    return select(stored * stored, own, colour == 0u);
}
