// The light that is the same all over one of a forest's trees.

//@ import air
//@ import ground_map
//@ import shadow

struct TreeLight {
    air: AerialPerspective,
    // The share of the sun that clouds, hills and taller trees leave to its top, and that of the sky that is open at its foot.
    sun: f32,
    openness: f32,
}

fn light_on_tree(foot: vec3f, up: vec3f, size: f32) -> TreeLight {
    let centre = foot + up * size * 0.5;
    let top = foot + up * size * 1.15;
    let shadows = environment.atmosphere.ln_shadows;
    let sun = ln_cloud_shadow(shadows, top) * ln_relief_shadow(shadows, top) * read_shadow(tap_for(in_cascades(top, vec3f())), vec2f());
    let shelter = shelter_at(foot);
    return TreeLight(behind_clouds(distant_air(centre), screen_place(centre), distance(centre, environment.eye)), sun, mix(0.7, shelter.openness, shelter.weight));
}

fn pack_light(light: TreeLight) -> vec4u {
    let first = vec4f(light.air.inscatter, light.sun);
    let second = vec4f(light.air.transmittance, light.openness);
    return vec4u(pack2x16float(first.xy), pack2x16float(first.zw), pack2x16float(second.xy), pack2x16float(second.zw));
}

fn unpack_light(packed: vec4u) -> TreeLight {
    let first = vec4f(unpack2x16float(packed.x), unpack2x16float(packed.y));
    let second = vec4f(unpack2x16float(packed.z), unpack2x16float(packed.w));
    return TreeLight(AerialPerspective(first.xyz, second.xyz), first.w, second.w);
}
