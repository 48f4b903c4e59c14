// A planet with forests: their crowns from afar, and their floor and shadows from near.

//@ import scheme
//@ import shadow
//@ import shared/view

fn covered(albedo: vec3f, place: vec4f, up: vec3f, steepness: f32, pixel: f32, grain: f32) -> vec4f {
    let position = place.xyz;
    let cover = cover_at(scheme.woodland, scheme.metres, scheme.remainder + position, up.y, place.w, steepness, pixel);
    let climate = warmth_at(scheme.woodland, up.y, place.w);
    let warmth = saturate(climate) * 6.999;
    let crowns = mix(scheme.crowns[u32(warmth)].rgb, scheme.crowns[u32(warmth) + 1u].rgb, fract(warmth));
    // Crowns are rougher than grass, until they are too small to tell apart.
    let canopy = mix(crowns, scheme.ice * 0.7, 0.45 * scheme.snow) * (1.0 + grain * mix(0.9, 0.3, saturate(pixel / 60.0)));
    let afar = smoothstep(0.25, 0.9, distance(position, view.eye.xyz) / scheme.tree_range);

    // Some sunlight gets into any shade, by way of the leaves.
    let clip = (scheme.shadow_from_world * vec4f(position, 1.0)).xyz;
    let sun = mix(1.0 - 0.75 * cover * (1.0 - afar), shadow_at(clip, 1.8), within_shadow_map(clip) * (1.0 - afar));
    // On a planet with a sea, snow lies well above the tree line, and slides off the steepest faces.
    let thaw = max(climate, -0.55 + 0.15 * climate) + 0.1 + steepness * 1.35 + grain * 0.3;
    let fallen = saturate(scheme.snow * 3.0 - 0.6 - steepness * 4.0 + grain) * saturate(scheme.snow * 8.0);
    let snow = max(saturate(-16.0 * thaw) * f32(scheme.ocean > -1.0), fallen);
    let open = mix(albedo * mix(vec3f(1.0), vec3f(0.85, 0.72, 0.6), cover), scheme.ice, snow);
    return vec4f(mix(open, canopy, afar * cover), mix(0.16, 1.0, sun));
}
