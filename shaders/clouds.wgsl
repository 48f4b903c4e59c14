// A planet's clouds: one thin layer, seen from above or from below.

//@ import air
//@ import shared/view

// The layer's height, in scale heights.
const CLOUD_HEIGHT = 0.6;

// `pixel` is the share of the radius below which detail is left out.
fn cloud_density(up: vec3f, pixel: f32) -> vec2f {
    // Winds draw weather out along the parallels, and the largest octave swirls the rest.
    let stretched = up * vec3f(4.0, 7.0, 4.0) + 31.0;
    let system = sloped_noise3(vec3i(floor(stretched)), fract(stretched));
    var p = (stretched + cross(system.xyz, up) * 0.3) * 3.0;
    var sum = vec2f(system.w * 0.8, 0.0);
    var strength = 0.62;
    for (var frequency = 15.0; frequency < 2e4 && frequency * pixel < 0.5; frequency *= 3.1) {
        let octave = sloped_noise3(vec3i(floor(p)), fract(p));
        sum += vec2f(octave.w, dot(octave.xyz, environment.towards_sun)) * strength * saturate(2.0 - 4.0 * frequency * pixel);
        strength *= select(0.76, 0.55, frequency > 1000.0);
        p = p.yzx * 3.1;
    }
    return sum;
}

// The light of the layer, and in w its opacity, if it is nearer than `reach`.
fn cloud_layer(direction: vec3f, reach: f32) -> vec4f {
    let air = environment.air;
    let eye = air.origin + environment.eye;
    let layer = air.radius + CLOUD_HEIGHT * air.scale_height;
    let closest = -dot(eye, direction);
    let half = half_chord(layer, length(eye + direction * closest));
    let is_below = length(eye) < layer;
    let range = closest + select(-half, half, is_below);
    var seen = vec4f();
    if HAS_CLOUD_LAYER && half > 0.0 && range > 0.0 && range < reach {
        let point = eye + direction * range;
        let slant = max(half / layer, 0.02);
        let density = cloud_density(normalize(point), range / (view.focal * sqrt(slant) * layer));
        let thickness = density.x + (environment.clouds - 0.62) * 0.9;
        let mist = exp(-range / (air.scale_height * select(1e6, 4.0, is_below))) * saturate(slant * 14.0 - 0.28);
        // It thins where the camera or a mountain passes through it.
        let clearance = saturate(min(range, reach - range) * 12.0 / air.scale_height);
        let cover = smoothstep(0.0, select(0.38, 0.1, is_below), thickness) * mist * clearance;
        let sun = sunlight_at(point) * saturate(dot(normalize(point), environment.towards_sun) * 1.2 + 0.12);
        let underside = mix(0.85, 0.3, smoothstep(0.03, 0.3, thickness));
        let shade = select(0.72, underside, is_below) * (1.0 - clamp(density.y * 0.35, -0.2, 0.3));
        seen = vec4f(sun * shade + skylight_at(point) * 0.9, cover * 0.95);
    }
    return seen;
}
