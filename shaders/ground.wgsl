// A planet's land and sea.

//@ import clouds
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
    // Of one corner, so that the view of detail has one colour for each triangle.
    @location(4) @interpolate(flat, either) roughness: f32,
}

// Triangles are small on screen, so the air is worked out at their corners.
@vertex
fn ground(vertex: Vertex) -> Ground {
    let position = vertex.position_and_elevation.xyz;
    let ray = position - view.eye.xyz;
    let air = march_air(-towards_eye(position), length(ray), 4u);
    let from_centre = environment.air.origin + position;
    let risen = smoothstep(-0.1, 0.03, dot(normalize(from_centre), environment.towards_sun));
    let normal = vertex.normal_and_roughness.xyz;
    let inscatter = air.inscatter * mix(1.0, environment.thin_haze, air.transmittance.g * air.transmittance.g);
    return Ground(
        view.clip_from_world * vec4f(position, 1.0),
        vertex.position_and_elevation,
        vec4f(inscatter, normal.x),
        vec4f(air.transmittance * sunlight_at(from_centre) * risen, normal.y),
        vec4f(air.transmittance * skylight_at(from_centre), normal.z),
        vertex.normal_and_roughness.w,
    );
}

// The pool's triangles and vertices as words: see shared/pool and planet/present.
@group(1) @binding(4) var<storage, read> triangles: array<array<u32, 8>>;
@group(1) @binding(5) var<storage, read> ground_vertices: array<mat2x4f>;

// The whole mesh casts shadows, also where the camera does not see it. A triangle that is not in use shrinks to a point.
@vertex
fn ground_caster(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    let is_used = triangles[index / 3u][0] != 0xffffffffu;
    let vertex = ground_vertices[select(0u, triangles[index / 3u][index % 3u], is_used)];
    let sunk = vertex[0].xyz - normalize(vertex[1].xyz) * (TERRAIN_SINK_TEXELS / view.focal + vertex[1].w);
    return terrain_caster(view.clip_from_world * vec4f(sunk, 1.0));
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

// The share of the light that water reflects, face on.
const WATER_REFLECTANCE = 0.02;
// The share of the sun that gets into any shade, by way of the leaves.
const SUN_IN_SHADE = 0.16;

// The colour of a forest's crowns from afar, or of its floor from near; and in w the sun that its trees leave.
fn with_forest(albedo: vec3f, place: vec4f, up: vec3f, steepness: f32, pixel: f32, grain: f32, shadow: Shadow) -> vec4f {
    let cover = cover_at(scheme.woodland, scheme.metres, scheme.remainder + place.xyz, up.y, place.w, steepness, pixel);
    let climate = warmth_at(scheme.woodland, up.y, place.w);
    let warmth = saturate(climate) * 6.999;
    let crowns = mix(scheme.crowns[u32(warmth)].rgb, scheme.crowns[u32(warmth) + 1u].rgb, fract(warmth));
    // Crowns are rougher than grass, until they are too small to tell apart.
    let canopy = mix(crowns, scheme.ice * 0.7, 0.22 * environment.snow) * (1.0 + grain * mix(0.9, 0.3, saturate(pixel / 60.0)));
    let afar = smoothstep(0.25, 0.9, distance(place.xyz, view.eye.xyz) / scheme.tree_range);
    let sun = shadow.visibility * mix(1.0 - 0.75 * cover * (1.0 - afar), 1.0, shadow.coverage * (1.0 - afar));
    // On a planet with a sea, snow lies well above the tree line, and slides off the steepest faces.
    let thaw = max(climate, -0.55 + 0.15 * climate) + 0.1 + steepness * 1.35 + grain * 0.3;
    let fallen = saturate(environment.snow * 1.5 - 0.6 - steepness * 4.0 + grain) * saturate(environment.snow * 4.0);
    let snow = max(saturate(-16.0 * thaw) * f32(scheme.ocean > -1.0), fallen);
    let open = mix(albedo * mix(vec3f(1.0), vec3f(0.85, 0.72, 0.6), cover), scheme.ice, snow);
    return vec4f(mix(open, canopy, afar * cover), mix(SUN_IN_SHADE, 1.0, sun));
}

@fragment
fn land_and_sea(ground: Ground) -> @location(0) vec4f {
    let position = ground.place.xyz;
    let up = normalize(environment.air.origin + position);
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
    let shadow = sun_shadow(position, up * SHADOW_LIFT_TEXELS, 1.8);
    var cover = vec4f(albedo, shadow.visibility);
    if HAS_FOREST {
        cover = with_forest(albedo, ground.place, up, steepness, pixel, grain.w, shadow);
    }
    let under = under_plants(position, grain.w);
    albedo = mix(cover.rgb, ASH_COLOUR, under.y);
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
    let sun = ground.sun.rgb * cover.w;
    // A steep face is also lit by the land around it.
    let bounced = 0.1 * bare * saturate(dot(up, environment.towards_sun));
    let sky = ground.sky.rgb * (0.6 + 0.4 * dot(normal, up)) * under.x + firelight(position, normal);
    var colour = albedo * (sun * max(dot(normal, environment.towards_sun), 0.0) + ground.sun.rgb * bounced + sky);

    let half = ln_normalize_or(environment.towards_sun + to_eye, normal);
    let glint = blinn_phong(Surface(position, normal, to_eye), mix(110.0, 900.0, calm)) * (WATER_REFLECTANCE + schlick(dot(half, to_eye)));
    let mirror = WATER_REFLECTANCE + 0.75 * schlick(dot(normal, to_eye));
    colour = mix(colour, ground.sky.rgb * 1.3, mirror * wet) + sun * glint * wet * 0.3;
    let cloud = cloud_layer(-to_eye, distance(view.eye.xyz, position));
    // In the view of detail, the colours repeat as the roughness that decides the splits halves five times.
    let level_of_detail = 1.0 + floor(fract(log2(max(ground.roughness, 1e-6)) / 5.0) * 5.0);
    return shown_at_level(mix(colour + ground.glow.rgb, cloud.rgb, cloud.a), normal, up, level_of_detail);
}

@fragment
fn wire(ground: Ground) -> @location(0) vec4f {
    // A frozen mesh is drawn whole, and its far side would show through.
    let ray = ground.place.xyz - view.eye.xyz;
    let closest = clamp(-dot(environment.air.origin + view.eye.xyz, normalize(ray)), 0.0, length(ray));
    let lowest = length(environment.air.origin + view.eye.xyz + normalize(ray) * closest);
    if lowest < environment.air.radius - 2.0 * scheme.amplitude && closest < 0.9 * length(ray) {
        discard;
    }
    let height = (ground.place.w - scheme.shore) / (1.0 - scheme.shore);
    return vec4f(select(land_colour(height), scheme.shallows, ground.place.w < scheme.ocean) * 2.0 + 0.08, 1.0);
}
