// Grass, for the level ground and for hills.

//@ import light
//@ import noise

// Four octaves, each faded out as it gets smaller than the pixel's `footprint`.
fn octaves(start: vec2f, footprint: f32, ratio: f32) -> vec4f {
    let second = NEXT_OCTAVE * start * (ratio / 2.0);
    let third = NEXT_OCTAVE * second * (ratio / 2.0);
    let fourth = NEXT_OCTAVE * third * (ratio / 2.0);
    let values = vec4f(noise2(start), noise2(second), noise2(third), noise2(fourth)) - 0.5;
    return values * saturate(1.5 - footprint * vec4f(1.0, ratio, ratio * ratio, ratio * ratio * ratio));
}

// `footprint` is how much of the ground a pixel covers, and `clear` the share of the sun that clouds leave.
fn meadow(world: vec3f, normal: vec3f, footprint: f32, clear: f32) -> vec3f {
    let detail = octaves(world.xz * 1.3 / light.unit, footprint * 1.3 / light.unit, 5.5);
    let dry = light.ground * vec3f(1.75, 1.28, 0.95);
    let patches = mix(light.ground, dry, saturate(0.3 + dot(detail.xy, vec2f(0.9, 0.6))) * light.grass);
    let mottle = dot(detail.yzw, vec3f(0.2, 0.45, 0.8));
    let radius = length(world.xz);
    let within = min(radius - light.woods.x, light.woods.y - radius) / light.unit;
    let wooded = light.woods.z * smoothstep(0.0, 1.0, within + 0.5 + detail.x);
    let grass = mix(patches, patches * vec3f(0.8, 0.62, 0.6), wooded) * (1.0 + mottle * light.grass);
    let albedo = under_snow(scorched(grass, world, mottle), light.ground_snow, mottle);
    // Tufts of grass break up the edge of a shadow.
    let sun = sunlit_or(world + vec3f(0.0, detail.w * 0.004 * light.grass * light.unit, 0.0), 2.2, 1.0 - 0.85 * wooded);
    let sky = open_sky(world).w * (1.0 - 0.3 * wooded);
    let direct = light.sun * saturate(dot(normal, light.towards_sun)) * sun * clear;
    let lit = albedo * (direct + ambient(normal, vec4f(0.0, 0.6, 0.0, sky * sky)) + firelight(world, normal));
    // A lone plant's surroundings fade with their distance from it, and a forest's with theirs from the eye.
    let range = select(max(radius - 0.7, 0.0), distance(world, view.eye.xyz), light.unit > 1.0);
    return mix(light.far, lit, exp(-light.haze * range));
}
