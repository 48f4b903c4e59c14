// The arguments of an indirect dispatch, for workgroups of 1, 2, 4, … 256 invocations.

struct ln_Workgroups {
    x: u32,
    y: u32,
    z: u32,
}

alias ln_Counted = array<ln_Workgroups, 9>;

fn ln_workgroups(invocations: u32, size: u32) -> ln_Workgroups {
    const ROW = 65535u;
    let workgroups = (invocations + size - 1u) / size;
    return ln_Workgroups(min(workgroups, ROW), (workgroups + ROW - 1u) / ROW, 1u);
}

fn ln_counted(invocations: u32) -> ln_Counted {
    // naga takes `array(…)` for another type than the alias, and would write invalid SPIR-V.
    return ln_Counted(
        ln_workgroups(invocations, 1u),
        ln_workgroups(invocations, 2u),
        ln_workgroups(invocations, 4u),
        ln_workgroups(invocations, 8u),
        ln_workgroups(invocations, 16u),
        ln_workgroups(invocations, 32u),
        ln_workgroups(invocations, 64u),
        ln_workgroups(invocations, 128u),
        ln_workgroups(invocations, 256u),
    );
}
