//! ColorFull's default file names.

use super::number::Digits;
use crate::basis::ColBasisKind;
use crate::classic::{LargeNc, Parameters};

pub(crate) const DEFAULT_FOLDER: &str = "ColorResults";

/// What a file holds.
pub(crate) enum Content {
    Vectors,
    ScalarProducts { symbolic: bool, leading: bool, diagonal: bool, limit: LargeNc },
}

impl Content {
    /// Nc and TR are part of the name unless they are QCD's.
    pub(crate) fn file_name(
        self,
        kind: ColBasisKind,
        quarks: usize,
        gluons: usize,
        values: &Parameters,
    ) -> String {
        let kind = match kind {
            ColBasisKind::General => "CB",
            ColBasisKind::Trace => "TB",
            ColBasisKind::TreeLevelGluon => "TGB",
            ColBasisKind::Orthogonal => "OB",
        };
        let mut name = match self {
            Self::Vectors => format!("{DEFAULT_FOLDER}/CF_{kind}_q_{quarks}_g_{gluons}"),
            Self::ScalarProducts { symbolic, leading, diagonal, limit } => {
                let diagonal = if diagonal { "diagonal_" } else { "" };
                let entries = if symbolic { "P" } else { "d" };
                let leading = if leading { "_l" } else { "" };
                let cf = if limit == LargeNc::FullCf { "cff" } else { "cfl" };
                format!(
                    "{DEFAULT_FOLDER}/CF_{kind}_{diagonal}{entries}_spm_q{quarks}_g{gluons}{leading}_{cf}"
                )
            }
        };
        let qcd = Parameters::default();
        for (label, value, default) in [("_Nc_", values.nc, qcd.nc), ("_TR_", values.tr, qcd.tr)] {
            if value != default {
                name.push_str(label);
                Digits::General(6).print(&mut name, value);
            }
        }
        name
    }
}
