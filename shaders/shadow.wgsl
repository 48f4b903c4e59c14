// The sun's shadow map.

@group(1) @binding(1) var shadow_map: texture_depth_2d;
@group(1) @binding(2) var shadow_sampler: sampler_comparison;

// How much of the sun a point sees, averaged over `blur` texels around it.
fn shadow_at(clip: vec3f, blur: f32) -> f32 {
    if blur == 0.0 {
        return shadow_tap(clip, vec2f());
    }
    let a = vec2f(0.9, 0.35) * blur / vec2f(textureDimensions(shadow_map));
    let b = vec2f(-a.y, a.x);
    return (shadow_tap(clip, a) + shadow_tap(clip, -a) + shadow_tap(clip, b) + shadow_tap(clip, -b)) / 4.0;
}

fn shadow_tap(clip: vec3f, offset: vec2f) -> f32 {
    // The ground can lie beyond the far plane, where an empty texel must still count as lit.
    return textureSampleCompareLevel(shadow_map, shadow_sampler, clip.xy * vec2f(0.5, -0.5) + 0.5 + offset, max(clip.z, 1e-6));
}

// From 1 in the map down to 0 at its edge.
fn within_shadow_map(clip: vec3f) -> f32 {
    return saturate((1.0 - max(abs(clip.x), abs(clip.y))) * 8.0);
}
