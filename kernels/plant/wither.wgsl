// Shrinks polygons and meshes towards their stalks, as leaves unfold, fall and burn.

//@ import shared/dispatch
//@ import shared/facet
//@ import shared/frame
//@ import shared/life
//@ pass shrink over facets

struct Stalk {
    anchor: u32,
    depth: f32,
    along: f32,
    command: u32,
}

@group(0) @binding(1) var<uniform> age: ln_Age;
@group(0) @binding(2) var<storage, read> stalks: array<Stalk>;
@group(0) @binding(3) var<storage, read> anchors: array<Frame>;
@group(0) @binding(4) var<storage, read> facets: array<Facet>;
@group(0) @binding(5) var<storage, read_write> shown: array<Facet>;

@compute @workgroup_size(64)
fn shrink(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let stalk = stalks[invocation(id)];
    let aged = ln_leafiness(age, stalk.depth, stalk.along, stalk.command) * f32(stalk.depth < age.depths);
    let extent = select(1.0, aged, age.depths > 0.0);
    for (var k = 0u; k < 3u; k++) {
        let whole = facets[invocation(id)].corners[k];
        let position = mix(anchors[stalk.anchor].position, whole.position, extent);
        shown[invocation(id)].corners[k] = Corner(position, whole.normal_and_colour);
    }
}
