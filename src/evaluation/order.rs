//! Reads each characteristic by its method, and orders them so that each follows those it takes results from.

use super::registry::{self, Entry};
use super::when;
use crate::diagnostic::{Faults, Result, all, msg, suggestion};
use crate::formula::{evaluation_order, is_identifier};
use crate::methods::Method;
use crate::programme::{Common, Link, Located, Node};

/// A characteristic as the programme gives it.
pub struct Planned {
    pub entry: &'static Entry,
    pub common: Common,
    pub method: Box<dyn Method>,
    /// The ids of the characteristics whose results it takes.
    pub needs: Vec<Located<String>>,
    /// The standards that it names, under any key and in any group.
    pub standards: Vec<String>,
    node: Node,
}

/// A characteristic's keys, as they stand for one group.
pub type Variant = (Common, Box<dyn Method>);

/// The keys that hold for all the groups alike.
const SHARED: [&str; 9] = ["id", "method", "title", "data", "by", "groups", "table", "detail", "note"];

impl Planned {
    /// The keys with these entries of `groups` laid over them, in order.
    pub fn variant(&self, entries: &[usize]) -> Result<Variant> {
        self.entry.read(&amended(&self.node, entries))
    }

    pub fn group_node(&self, entry: usize) -> &Node {
        &group_nodes(&self.node)[entry]
    }

    /// The names of the limits that are set there.
    pub fn limits(&self, entries: &[usize]) -> Vec<String> {
        let node = amended(&self.node, entries);
        node.get("limits").map_or(&[][..], Node::entries).iter().map(|(key, _)| key.value.clone()).collect()
    }
}

fn group_nodes(node: &Node) -> &[Node] {
    node.get("groups").map_or(&[], Node::items)
}

fn amended(node: &Node, entries: &[usize]) -> Node {
    entries.iter().fold(node.clone(), |amended, entry| amended.amended(&group_nodes(node)[*entry], &["when"]))
}

/// The keys as they are written, and with each entry of `groups`. A required key may stand in the entries alone.
fn read_variants(entry: &Entry, node: &Node) -> Result<Vec<Variant>> {
    let written = group_nodes(node).iter().flat_map(Node::entries).map(|(key, _)| key);
    let shared = written.filter(|key| SHARED.contains(&key.as_str()));
    all::<()>(shared.map(|key| Err(msg!("group-shared-key", key = &key.value).at(key.span))))?;
    let of_groups = all((0..group_nodes(node).len()).map(|index| entry.read(&amended(node, &[index]))))?;
    match entry.read(node) {
        Err(faults) if of_groups.is_empty() => Err(faults),
        own => Ok(own.into_iter().chain(of_groups).collect()),
    }
}

fn links(node: &Node) -> Vec<Located<String>> {
    let own = node.get("from").and_then(|id| Some(Located::new(Link::split(id.text()?).0.to_owned(), id.span)));
    let inner =
        node.entries().iter().filter(|(key, _)| !matches!(key.as_str(), "data" | "when")).map(|(_, inner)| inner);
    own.into_iter().chain(inner.chain(node.items()).flat_map(links)).collect()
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
    let mut variants = read_variants(entry, node)?;
    let (mut needs, mut standards) = (Vec::new(), Vec::new());
    for (common, method) in &variants {
        needs.extend(method.needs().unwrap_or_else(|| links(node)));
        let named = common.standard.iter().chain(common.auxiliary.iter()).chain(method.standards());
        standards.extend(named.map(|id| id.0.clone()));
    }
    let (common, method) = variants.swap_remove(0);
    // A hyphen is harmless in an id, though a formula cannot then name it.
    if !is_identifier(&common.id.replace('-', "_")) {
        return Err(msg!("not-identifier", name = &common.id.0).at(common.id.span));
    }
    when::check(&common)?;
    Ok(Planned { entry, common, method, needs, standards, node: node.clone() })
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
