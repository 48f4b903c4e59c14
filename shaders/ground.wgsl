// A planet's land and sea.

//@ import air
//@ import weather/* clear
//@ import cover/* bare
//@ import noise
//@ import scheme

// A `Shown` of planet/present, as vertex attributes.
struct Vertex {
    @location(0) position_and_elevation: vec4f,
    @location(1) normal_and_roughness: vec4f,
}

struct Ground {
    @builtin(position) position: vec4f,
    // The position, and the elevation.
    @location(0) place: vec4f,
    // The light that the air adds, and what is left at the eye of the sun's and the sky's. The normal is in their w.
    @location(1) glow: vec4f,
    @location(2) sun: vec4f,
    @location(3) sky: vec4f,
}

// Triangles are small on screen, so the air is worked out at their corners.
@vertex
fn ground(vertex: Vertex) -> Ground {
    let position = vertex.position_and_elevation.xyz;
    let ray = position - view.eye.xyz;
    let haze = haze(-towards_eye(position), length(ray), 4u);
    let from_centre = air.origin + position;
    let risen = smoothstep(-0.1, 0.03, dot(normalize(from_centre), air.towards_sun));
    let normal = vertex.normal_and_roughness.xyz;
    return Ground(
        view.clip_from_world * vec4f(position, 1.0),
        vertex.position_and_elevation,
        // Thin haze is toned down, as in a photograph, so that the ground keeps its colours from orbit.
        vec4f(haze.glow * mix(1.0, 0.3, haze.clarity.g * haze.clarity.g), normal.x),
        vec4f(haze.clarity * sunlight_at(from_centre) * risen, normal.y),
        vec4f(haze.clarity * skylight_at(from_centre), normal.z),
    );
}

// Noise with cells of 2^level metres: its slope in xyz, and its value, from -0.5 to 0.5, in w.
fn detail(position: vec3f, level: i32) -> vec4f {
    let up = vec3u(u32(max(level, 0)));
    let whole = (scheme.metres >> up) << vec3u(u32(max(-level, 0)));
    let rest = vec3f(scheme.metres - ((scheme.metres >> up) << up)) + scheme.remainder + position;
    let p = rest * exp2(-f32(level));
    return sloped_noise3(whole + vec3i(floor(p)) + level * 131, fract(p));
}

fn land_colour(height: f32) -> vec3f {
    // The colours crowd towards the shore, where most land is.
    let place = sqrt(saturate(height)) * 14.999;
    return mix(scheme.land[u32(place)].rgb, scheme.land[u32(place) + 1u].rgb, fract(place));
}

@fragment
fn land_and_sea(ground: Ground) -> @location(0) vec4f {
    let position = ground.place.xyz;
    let up = normalize(air.origin + position);
    let to_eye = towards_eye(position);
    let smooth_normal = normalize(vec3f(ground.glow.w, ground.sun.w, ground.sky.w));

    // Three octaves, from a few pixels across upwards. As the ground nears, the coarsest fades out
    // and a finer one fades in.
    let pixel = distance(view.eye.xyz, position) / (view.focal * sqrt(max(abs(dot(smooth_normal, to_eye)), 0.04)));
    let octave = max(log2(max(pixel, 1e-6) * 4.5) / 2.0, -4.0);
    let level = 2 * i32(floor(octave));
    let blend = fract(octave);
    let grain = detail(position, level) * (1.0 - blend) + detail(position, level + 2) + detail(position, level + 4) * blend;
    let tilt = grain.xyz - up * dot(grain.xyz, up);

    // The detail also roughens the coast and the bands of colour, by a few pixels' worth of height.
    let elevation = ground.place.w + grain.w * min(pixel * 0.1 / scheme.amplitude, 0.004);
    let height = (elevation - scheme.shore) / (1.0 - scheme.shore);
    let steepness = 1.0 - dot(smooth_normal, up);
    let bare = smoothstep(0.05, 0.2, steepness + grain.w * 0.05);
    let soil = land_colour(height * (1.0 + 0.3 * grain.w * exp(-3.0 * height)));
    var albedo = mix(soil, scheme.rock, bare * 0.85) * (1.0 + 0.32 * grain.w);
    let surface = covered(albedo, ground.place, up, steepness, pixel, grain.w);
    albedo = surface.rgb;
    // Slopes that are measured over kilometres are gentle, and are shaded as if steeper to show the relief.
    let emphasis = clamp(ln_power(pixel / 80.0, 0.42), 1.0, 9.0);
    var normal = normalize(up + (smooth_normal - up) * emphasis - tilt * (0.07 + 0.2 * bare));

    let below_sea = min(elevation - scheme.ocean, 0.0) * f32(scheme.ocean > -1.0);
    let cold = abs(up.y) + 0.22 * max(height, 0.0) + 0.2 * below_sea + 0.008 * grain.w;
    let frozen = smoothstep(-0.004, 0.012, cold - scheme.caps);
    let depth = (scheme.ocean - elevation) * scheme.amplitude;
    let wet = smoothstep(0.0, 1.0, depth / (pixel * 0.02 + 1e-4)) * (1.0 - frozen);
    let murk = 1.0 - exp(-max(scheme.ocean - elevation, 0.0) * 22.0);
    let water = mix(mix(albedo * 0.55, scheme.shallows, saturate(depth * 0.15)), scheme.deep, murk);
    albedo = mix(mix(albedo, scheme.ice * (1.0 + 0.06 * grain.w), frozen * (1.0 - 0.7 * bare)), water, wet);

    // Waves too small to see still spread the sun's reflection.
    let calm = 1.0 / (1.0 + pixel * 0.3);
    normal = normalize(mix(normal, up - tilt * (0.012 + 0.06 * calm), wet));
    let sun = ground.sun.rgb * surface.w;
    // A steep face is also lit by the land around it.
    let bounced = 0.1 * bare * saturate(dot(up, air.towards_sun));
    var colour = albedo * (sun * (max(dot(normal, air.towards_sun), 0.0) + bounced) + ground.sky.rgb * (0.6 + 0.4 * dot(normal, up)));

    let half = ln_normalize_or(air.towards_sun + to_eye, normal);
    let shininess = mix(110.0, 900.0, calm);
    let glint = ln_power(dot(normal, half), shininess) * shininess / 8.0 * (0.02 + ln_power(1.0 - saturate(dot(half, to_eye)), 5.0));
    let mirror = 0.02 + 0.75 * ln_power(1.0 - saturate(dot(normal, to_eye)), 5.0);
    colour = mix(colour, ground.sky.rgb * 1.3, mirror * wet) + sun * glint * wet * 0.3;
    return dithered(clouded(colour + ground.glow.rgb, -to_eye, distance(view.eye.xyz, position)), ground.position.xy);
}

@fragment
fn wire(ground: Ground) -> @location(0) vec4f {
    // A frozen mesh is drawn whole, and its far side would show through.
    let ray = ground.place.xyz - view.eye.xyz;
    let closest = clamp(-dot(air.origin + view.eye.xyz, normalize(ray)), 0.0, length(ray));
    let lowest = length(air.origin + view.eye.xyz + normalize(ray) * closest);
    if lowest < air.radius - 2.0 * scheme.amplitude && closest < 0.9 * length(ray) {
        discard;
    }
    let height = (ground.place.w - scheme.shore) / (1.0 - scheme.shore);
    return vec4f(tone(select(land_colour(height), scheme.shallows, ground.place.w < scheme.ocean) * 2.0 + 0.08), 1.0);
}
