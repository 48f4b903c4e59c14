// A planet's atmosphere: single scattering in air that thins exponentially.

//@ import lighting

// The air is taken to end this many scale heights up.
const TOP = 9.0;
// The constant factors of the two phase functions, and the share of the sky's light that stands in for multiple scattering.
const GAS_PHASE = 0.34;
const DUST_PHASE = 0.14;
const MULTIPLE_SCATTERING = 0.16;

// The air from a point to space, in scale heights of the densest air. `height` is in scale heights,
// and `rising` the cosine of the angle from the zenith. This is Schüler's approximation (GPU Pro 3, 2012).
fn chapman(height: f32, rising: f32) -> f32 {
    let ground = environment.air.radius / environment.air.scale_height;
    let grazing = sqrt(1.57 * (ground + height));
    let outwards = grazing / ((grazing - 1.0) * abs(rising) + 1.0) * exp(-height);
    // A ray that first descends passes its lowest point, and has twice the air from there, less the rest.
    let lowest = (ground + height) * sqrt(1.0 - min(rising * rising, 1.0)) - ground;
    return select(2.0 * grazing * exp(min(-lowest, 20.0)) - outwards, outwards, rising >= 0.0);
}

fn height_of(from_centre: vec3f) -> f32 {
    return max((length(from_centre) - environment.air.radius) / environment.air.scale_height, -1.0);
}

// Half the way through a sphere, for a ray that passes its centre at a distance of `miss`.
fn half_chord(radius: f32, miss: f32) -> f32 {
    return sqrt(max((radius - miss) * (radius + miss), 0.0));
}

fn optical_depth() -> vec3f {
    return environment.air.gas + environment.air.dust + 1e-6;
}

fn sunlight_at(from_centre: vec3f) -> vec3f {
    let mass = chapman(height_of(from_centre), dot(normalize(from_centre), environment.towards_sun));
    return environment.air.sun * exp(-optical_depth() * mass);
}

// The light from the whole sky on level ground.
fn skylight_at(from_centre: vec3f) -> vec3f {
    let day = smoothstep(-0.18, 0.35, dot(normalize(from_centre), environment.towards_sun));
    let scattered = 1.0 - exp(-optical_depth() * 1.1 * exp(-height_of(from_centre)));
    return environment.air.sun * (scattered * day * 0.75 + 0.004 + 0.012 * day);
}

// Looks through the air from the eye, as far as `reach`.
fn march_air(direction: vec3f, reach: f32, steps: u32) -> AerialPerspective {
    let air = environment.air;
    let eye = air.origin + environment.eye;
    let closest = -dot(eye, direction);
    let half = half_chord(air.radius + TOP * air.scale_height, length(eye + direction * closest));
    let start = max(closest - half, 0.0);
    let end = max(min(closest + half, reach), start);
    // Steps are shortest where the ray is lowest, as the air is thickest there.
    let lowest = clamp(closest, start, end);
    let ends = vec2f(-sqrt(lowest - start), sqrt(end - lowest));

    let cosine = dot(direction, environment.towards_sun);
    let scattering = air.gas * GAS_PHASE * rayleigh_phase(cosine) + air.dust * DUST_PHASE * henyey_greenstein(cosine);
    var sum = AerialPerspective(vec3f(), vec3f(1.0));
    let stride = (ends.y - ends.x) / f32(steps);
    // A ray that misses the air takes no steps.
    for (var step = select(steps, 0u, end > start); step < steps; step++) {
        let roots = ends.x + stride * (f32(step) + vec3f(0.0, 0.5, 1.0));
        let along = lowest + roots * abs(roots);
        let here = eye + direction * along.y;
        let through = exp(-optical_depth() * exp(-height_of(here)) * (along.z - along.x) / air.scale_height);
        let lit = sunlight_at(here) * scattering / optical_depth() + skylight_at(here) * MULTIPLE_SCATTERING;
        sum.inscatter += sum.transmittance * (1.0 - through) * lit;
        sum.transmittance *= through;
    }
    return sum;
}
