//! Reads each characteristic by its method, and orders them so that each follows those it takes results from.

use super::registry::{self, Entry};
use crate::diagnostic::{Faults, Result, msg, suggestion};
use crate::formula::{evaluation_order, is_identifier};
use crate::methods::Method;
use crate::programme::{Common, Located, Node};

/// A characteristic as the programme gives it.
pub struct Planned {
    pub entry: &'static Entry,
    pub common: Common,
    pub method: Box<dyn Method>,
    /// The ids of the characteristics whose results it takes.
    pub needs: Vec<Located<String>>,
}

fn links(node: &Node, found: &mut Vec<Located<String>>) {
    found.extend(node.get("from").and_then(|id| Some(Located::new(id.text()?.to_owned(), id.span))));
    let inner = node.entries().iter().filter(|(key, _)| key.value != "data").map(|(_, inner)| inner);
    inner.chain(node.items()).for_each(|inner| links(inner, found));
}

fn read_characteristic(node: &Node) -> Result<Planned> {
    let Some(name) = node.get("method") else {
        let keys = node.entries().iter().map(|(key, _)| key);
        let misspelt = keys.into_iter().find(|key| crate::diagnostic::nearest(key, ["method"]).is_some());
        return Err(match misspelt {
            Some(key) => {
                msg!("schema-unknown-key", key = &key.value, remedy = suggestion(key, ["method"])).at(key.span)
            }
            None => msg!("schema-missing-key", key = "method").at(node.span),
        });
    };
    let entry = registry::find(name.text().unwrap_or_default()).map_err(|why| why.at(name.span))?;
    let (common, method) = entry.read(node)?;
    // A hyphen is harmless in an id, though a formula cannot then name it.
    if !is_identifier(&common.id.replace('-', "_")) {
        return Err(msg!("not-identifier", name = &common.id.0).at(common.id.span));
    }
    let mut found = Vec::new();
    links(node, &mut found);
    Ok(Planned { entry, needs: method.needs().unwrap_or(found), common, method })
}

/// The characteristics that are sound, in the programme's order, and the order in which to evaluate them.
pub fn read(nodes: &[Node], faults: &mut Faults) -> (Vec<Planned>, Vec<usize>) {
    let ids: Vec<&str> = nodes.iter().filter_map(|node| node.get("id")?.text()).collect();
    let mut planned: Vec<Planned> = Vec::new();
    for characteristic in nodes.iter().filter_map(|node| faults.keep(read_characteristic(node))).collect::<Vec<_>>() {
        let id = &characteristic.common.id;
        for need in characteristic.needs.iter().filter(|need| !ids.contains(&need.as_str())) {
            faults.add(msg!("link-unknown", id = &need.value, remedy = suggestion(need, &ids)).at(need.span));
        }
        match planned.iter().any(|known| known.common.id.value == id.value) {
            true => faults.add(msg!("id-twice", id = &id.0).at(id.span)),
            false => planned.push(characteristic),
        }
    }
    let position = |id: &str| planned.iter().position(|each| each.common.id.0 == id);
    let edges: Vec<Vec<usize>> =
        planned.iter().map(|each| each.needs.iter().filter_map(|need| position(need)).collect()).collect();
    let (order, cycle) = evaluation_order(&edges);
    if let Some(&first) = cycle.first() {
        let path: Vec<&str> = cycle.iter().chain([&first]).map(|index| &*planned[*index].common.id.value).collect();
        let link = planned[first].needs.iter().find(|need| need.value == path[1]).map(|need| need.span);
        faults.add(msg!("link-cycle", path = path.join(" → ")).at(link.unwrap_or_default()));
    }
    (planned, order)
}
