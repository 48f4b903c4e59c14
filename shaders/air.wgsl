// A planet's sun and atmosphere: single scattering in air that thins exponentially.
//
// Positions are in metres from the camera that the mesh was refined for.

//@ import tone

struct Air {
    // From the planet's centre to the origin of positions, and the radius at which the air is densest.
    origin: vec3f,
    radius: f32,
    towards_sun: vec3f,
    // The height over which the air thins by a factor of e.
    scale_height: f32,
    // The optical depths of the gas and of the dust, looking straight up from the ground.
    gas: vec3f,
    dust: f32,
    sun: vec3f,
    clouds: f32,
}

@group(1) @binding(0) var<uniform> air: Air;

// The air is taken to end this many scale heights up.
const TOP = 9.0;

// The air from a point to space, in scale heights of the densest air. `height` is in scale heights,
// and `rising` the cosine of the angle from the zenith. This is Schüler's approximation (GPU Pro 3,
// 2012) of the Chapman function.
fn air_mass(height: f32, rising: f32) -> f32 {
    let ground = air.radius / air.scale_height;
    let grazing = sqrt(1.57 * (ground + height));
    let outwards = grazing / ((grazing - 1.0) * abs(rising) + 1.0) * exp(-height);
    // A ray that first descends passes its lowest point, and has twice the air from there, less the rest.
    let lowest = (ground + height) * sqrt(1.0 - min(rising * rising, 1.0)) - ground;
    return select(2.0 * grazing * exp(min(-lowest, 20.0)) - outwards, outwards, rising >= 0.0);
}

fn height_of(from_centre: vec3f) -> f32 {
    return max((length(from_centre) - air.radius) / air.scale_height, -1.0);
}

fn sunlight_at(from_centre: vec3f) -> vec3f {
    let mass = air_mass(height_of(from_centre), dot(normalize(from_centre), air.towards_sun));
    return air.sun * exp(-(air.gas + air.dust) * mass);
}

// The light from the whole sky on level ground.
fn skylight_at(from_centre: vec3f) -> vec3f {
    let day = smoothstep(-0.18, 0.35, dot(normalize(from_centre), air.towards_sun));
    let scattered = 1.0 - exp(-(air.gas + air.dust) * 1.1 * exp(-height_of(from_centre)));
    return air.sun * (scattered * day * 0.75 + 0.004 + 0.012 * day);
}

struct Haze {
    // The light that the air adds, and the share of what lies behind that gets through.
    glow: vec3f,
    clarity: vec3f,
}

// Looks through the air from the eye, as far as `reach`.
fn haze(direction: vec3f, reach: f32, steps: u32) -> Haze {
    let eye = air.origin + view.eye.xyz;
    let closest = -dot(eye, direction);
    let top = air.radius + TOP * air.scale_height;
    let miss = length(eye + direction * closest);
    let half_chord = sqrt(max((top - miss) * (top + miss), 0.0));
    let start = max(closest - half_chord, 0.0);
    let end = max(min(closest + half_chord, reach), start);
    // Steps are shortest where the ray is lowest, as the air is thickest there.
    let lowest = clamp(closest, start, end);
    let ends = vec2f(-sqrt(lowest - start), sqrt(end - lowest));

    let towards = dot(direction, air.towards_sun);
    let lobe = 1.58 - 1.52 * towards;
    let scattering = air.gas * 0.34 * (1.0 + towards * towards) + air.dust * 0.14 * inverseSqrt(lobe * lobe * lobe);
    let extinction = air.gas + air.dust + 1e-6;
    var haze = Haze(vec3f(), vec3f(1.0));
    let stride = (ends.y - ends.x) / f32(steps);
    // A ray that misses the air takes no steps.
    for (var step = select(steps, 0u, end > start); step < steps; step++) {
        let roots = ends.x + stride * (f32(step) + vec3f(0.0, 0.5, 1.0));
        let along = lowest + roots * abs(roots);
        let here = eye + direction * along.y;
        let through = exp(-extinction * exp(-height_of(here)) * (along.z - along.x) / air.scale_height);
        // Light that has scattered more than once is put in as a share of the sky's.
        let lit = sunlight_at(here) * scattering / extinction + skylight_at(here) * 0.16;
        haze.glow += haze.clarity * (1.0 - through) * lit;
        haze.clarity *= through;
    }
    return haze;
}
