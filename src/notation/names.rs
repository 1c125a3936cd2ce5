//! ColorFull's default file names.

use std::fs;

use super::number::Digits;
use crate::basis::ColBasisKind;
use crate::classic::poly::{LargeNc, Parameters};
use crate::error::{Result, file_error};

const FOLDER: &str = "ColorResults";

/// Which of a basis's matrices a file holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct MatrixFile {
    /// Polynomials, not numbers.
    pub symbolic: bool,
    /// Only the large-Nc limit.
    pub leading: bool,
    /// Only the diagonal, as a vector.
    pub diagonal: bool,
}

/// What the default names of a basis's files are made of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct DefaultNames {
    /// The kind of basis.
    pub kind: ColBasisKind,
    /// The number of quark pairs.
    pub quarks: usize,
    /// The number of gluons.
    pub gluons: usize,
    /// Nc and TR are part of the name unless they are QCD's.
    pub parameters: Parameters,
    /// How the large-Nc limit treats CF.
    pub limit: LargeNc,
}

impl DefaultNames {
    /// Creates the folder that the names point into, below the current one.
    pub(crate) fn create_folder() -> Result<()> {
        fs::create_dir_all(FOLDER).map_err(file_error("create", FOLDER.as_ref()))
    }

    /// The name of the file with the vectors.
    pub(crate) fn basis(&self) -> String {
        self.name(&format!("q_{}_g_{}", self.quarks, self.gluons))
    }

    /// The name of a file with scalar products.
    pub(crate) fn matrix(&self, file: MatrixFile) -> String {
        let diagonal = if file.diagonal { "diagonal_" } else { "" };
        let entries = if file.symbolic { "P" } else { "d" };
        let leading = if file.leading { "_l" } else { "" };
        let cf = if self.limit == LargeNc::FullCf { "cff" } else { "cfl" };
        self.name(&format!("{diagonal}{entries}_spm_q{}_g{}{leading}_{cf}", self.quarks, self.gluons))
    }

    fn name(&self, middle: &str) -> String {
        let kind = match self.kind {
            ColBasisKind::General => "CB",
            ColBasisKind::Trace => "TB",
            ColBasisKind::TreeLevelGluon => "TGB",
            ColBasisKind::Orthogonal => "OB",
        };
        let mut name = format!("{FOLDER}/CF_{kind}_{middle}");
        let (ours, qcd) = (self.parameters, Parameters::default());
        for (label, value, default) in [("_Nc_", ours.nc, qcd.nc), ("_TR_", ours.tr, qcd.tr)] {
            if value != default {
                name.push_str(label);
                Digits::General(6).print(&mut name, value);
            }
        }
        name
    }
}
