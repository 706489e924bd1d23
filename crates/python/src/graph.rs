//! The value of an option: text, or a formula as a graph.

use crate::convert::parsed;
use crate::errors::exception;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use recwalk::formula::{Formula, Node};
use recwalk::front::Value;
use recwalk::rug::Integer;
use std::ffi::OsString;

/// The kind of a node, its text, and the places of its operands.
type GivenNode = (String, String, Vec<usize>);

#[derive(FromPyObject)]
pub enum Given {
    Text(OsString),
    Graph { nodes: Vec<GivenNode>, name: Option<String> },
}

fn node((kind, text, operands): GivenNode) -> PyResult<Node> {
    Ok(match kind.as_str() {
        "decimal" => Node::Number(parsed(&text)?),
        "integer" => {
            let whole = Integer::from_str_radix(&text, 16);
            Node::Number(whole.map_err(|error| PyValueError::new_err(error.to_string()))?.into())
        }
        "constant" => Node::Constant(text),
        "name" => Node::Name(text),
        _ => Node::Call(text, operands),
    })
}

/// The names of the functions that a formula may call.
#[pyfunction]
pub fn functions() -> Vec<String> {
    recwalk::formula::functions()
        .filter_map(|usage| Some(usage.split_once('(')?.0.into()))
        .collect()
}

impl Given {
    pub fn into_value(self) -> PyResult<Value> {
        match self {
            Self::Text(text) => Ok(Value::Text(text)),
            Self::Graph { nodes, name } => {
                let nodes = nodes.into_iter().map(node).collect::<PyResult<Vec<_>>>()?;
                Ok(Value::Graph { graph: Formula::from_nodes(&nodes).map_err(exception)?, name })
            }
        }
    }
}
