//! `simtex::water`, against the laws of optics written with angles.

use simtex::glam::{DVec3, DVec4, dvec4};

use super::{assert_model, points};

const IOR: f64 = 1.333;

/// Fresnel's sine and tangent laws.
fn reflectance(incoming: f64, ior: f64) -> f64 {
    if incoming.sin() >= ior {
        return 1.0;
    }
    let outgoing = (incoming.sin() / ior).asin();
    let (less, more) = (incoming - outgoing, incoming + outgoing);
    ((less.sin() / more.sin()).powi(2) + (less.tan() / more.tan()).powi(2)) / 2.0
}

#[test]
fn fresnel_holds_from_above_and_below() {
    let call = "vec4f(lib::fresnel(a.x, lib::WATER_IOR), lib::fresnel(a.x, 1.0 / lib::WATER_IOR),
        lib::fresnel(1.0, lib::WATER_IOR), lib::fresnel(-a.x, lib::WATER_IOR))";
    assert_model("water", call, &points(16, 0.0, 1.0), 1e-3, |a| {
        let head_on = ((IOR - 1.0) / (IOR + 1.0)).powi(2);
        dvec4(reflectance(a.x.acos(), IOR), reflectance(a.x.acos(), 1.0 / IOR), head_on, 1.0)
    });
}

#[test]
fn a_ray_reaches_the_floor_by_snells_law() {
    let call = "vec4f(lib::refract_to_floor(normalize(vec3f(a.zw, -1.0)), lib::normal_from_slope(a.xy), 2.0, lib::WATER_IOR), 0.0)";
    assert_model("water", call, &points(16, -0.6, 0.7), 1e-4, |a| {
        let inward = DVec3::new(0.0, 1.0, a.y).cross(DVec3::new(1.0, 0.0, a.x)).normalize();
        let ray = DVec3::new(a.z, a.w, -1.0).normalize();
        let outgoing = (ray.angle_between(inward).sin() / IOR).asin();
        let bent = inward * outgoing.cos() + ray.reject_from(inward).normalize_or_zero() * outgoing.sin();
        (bent * 2.0 / -bent.z).extend(0.0)
    });
}

#[test]
fn light_fades_by_the_beer_lambert_law() {
    assert_model("water", "vec4f(lib::transmittance(a.xyz, a.w), 0.0)", &points(8, 0.0, 2.0), 1e-5, |a| {
        (-a * a.w).exp().with_w(0.0)
    });
}

#[test]
fn a_highlight_peaks_where_the_eye_sees_the_lights_mirror_image() {
    let (light, up) = ("normalize(vec3f(a.xy, 1.0))", "vec3f(0.0, 0.0, 1.0)");
    let call = format!(
        "vec4f(lib::highlight({up}, {light}, {up}, 20.0), lib::highlight({up}, {light}, reflect(-{light}, {up}), 20.0),
            lib::highlight({up}, {light}, -{light}, 20.0), lib::highlight(-{up}, {light}, {up}, 20.0))"
    );
    assert_model("water", &call, &points(8, -1.0, 1.0), 1e-4, |a| {
        DVec4::Y + DVec4::X * (a.x.hypot(a.y).atan() / 2.0).cos().powi(20)
    });
}
