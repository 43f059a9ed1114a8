use deboor::Error;
use deboor::nalgebra::Vector3;

use crate::common::*;

#[test]
fn the_product_with_the_control_points_is_the_curve() {
    for (_, curve) in cases::awkward_curves::<f64>().iter().filter(|(_, c)| !c.is_rational()) {
        let us: Vec<f64> = parameters(curve, 2).into_iter().rev().collect();
        let matrix = curve.basis().design_matrix(&us).unwrap();
        assert_eq!((matrix.row_count, matrix.row_offsets.len()), (us.len(), us.len() + 1));
        assert_eq!(matrix.column_count, curve.control_points().len());
        for (&u, row) in us.iter().zip(matrix.row_offsets.windows(2)) {
            let term = |k: usize| {
                curve.control_points()[matrix.column_indices[k]].coords * matrix.values[k]
            };
            let sum: Vector3<f64> = (row[0]..row[1]).map(term).sum();
            assert_near(sum, curve.eval(u).unwrap(), rounding(curve));
        }
    }
}

#[test]
fn no_parameters_give_no_rows_and_a_stray_one_is_named() {
    assert_eq!(arch().basis().design_matrix(&[]).unwrap().row_offsets, [0]);
    let stray = arch().basis().design_matrix(&[1.0, f64::NAN]);
    assert!(matches!(stray, Err(Error::OutsideDomain { index: Some(1), .. })));
}
