#include "plugins/fault_tree/formats/xml_files.h"

#include <fmt/core.h>

#include <set>

#include "plugins/fault_tree/formats/readers.h"

namespace steelyard::fault_tree {
namespace {

// Readers recurse over elements, and an include can name its own file.
constexpr size_t kDeepest = 200;
constexpr size_t kMostFiles = 1000;
// Each include parses its file anew, so one file could otherwise fill the memory.
constexpr size_t kMostRepeatedMebibytes = 32;

// Null if there is none.
const char* RepeatedAttribute(pugi::xml_node node) {
  if (node.first_attribute() == node.last_attribute()) return nullptr;
  std::set<std::string_view> seen;
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (!seen.insert(attribute.name()).second) return attribute.name();
  }
  return nullptr;
}

// An href is a URI, in which a space is written %20. Any other percent sign stays as it is.
std::string Unescaped(std::string_view href) {
  std::string path;
  for (size_t i = 0; i < href.size(); ++i) {
    const std::string_view digits = href.substr(i + 1, 2);
    uint8_t byte = 0;
    const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr;
    const bool is_escape = href[i] == '%' && end - digits.data() == 2 && byte != 0;
    path += is_escape ? static_cast<char>(byte) : href[i];
    i += is_escape ? 2 : 0;
  }
  return path;
}

// The standard has an <include> of its own, beside that of XInclude.
bool IsInclude(std::string_view tag) { return tag == "include" || tag.ends_with(":include"); }

XmlElement Included(const XmlElement& include) {
  const std::string href = include.tag() == "include" && !include.node.attribute("href")
                               ? include.Attribute("file")
                               : Unescaped(include.Attribute("href"));
  for (const pugi::xml_attribute attribute : include.node.attributes()) {
    const std::string_view name = attribute.name(), value = attribute.value();
    // That pointer, which SCRAM's models use, picks all that the file's root holds.
    if ((name == "parse" && value != "xml") ||
        (name == "xpointer" && value != "xpointer(/opsa-mef/*)"))
      include.Refuse(fmt::format("an include with {}=\"{}\" is not supported", name, value));
  }
  if (href.find("://") != std::string::npos)
    include.Refuse("an include must name a file, not an address");
  XmlElement root =
      include.files->Open(include.file->Beside(href, include.node.offset_debug() - 1));
  root.depth = include.depth + 1;
  return root;
}

}  // namespace

Origin XmlElement::origin() const {
  // The offset is that of the name, just after the "<".
  return {*file, static_cast<size_t>(std::max<ptrdiff_t>(node.offset_debug() - 1, 0))};
}

std::string XmlElement::Attribute(const char* name) const {
  std::string value = node.attribute(name).value();
  if (value.empty()) Refuse(fmt::format("<{}> needs the attribute {}", tag(), name));
  return value;
}

double XmlElement::Number(const char* attribute) const {
  const std::string text = Attribute(attribute);
  const std::optional<double> number = ParseNumber(text);
  if (!number) Refuse(NotANumber(text));
  return *number;
}

bool XmlElement::Truth(const char* attribute) const {
  const std::string text = Attribute(attribute);
  if (text != "true" && text != "false" && text != "1" && text != "0")
    Refuse(fmt::format("expected <{}> with the value true or false", tag()));
  return text == "true" || text == "1";
}

std::vector<XmlElement> XmlElement::Children() const {
  if (depth >= kDeepest)
    Refuse(fmt::format("elements and includes nest more than {} deep", kDeepest));
  std::vector<XmlElement> children;
  for (const pugi::xml_node child : node.children()) {
    const XmlElement element{child, file, files, depth + 1};
    if (child.type() != pugi::node_element) {
      Refuse(fmt::format("<{}> holds text, which has no meaning there{}", tag(),
                         *child.value() == '&' ? "; entities are not supported" : ""));
    }
    if (element.tag() == "label" || element.tag() == "attributes") continue;
    if (!IsInclude(element.tag())) {
      files->Check(element);
      children.push_back(element);
    } else if (const XmlElement root = Included(element); root.tag() != "opsa-mef") {
      children.push_back(root);
    } else {
      std::ranges::copy(root.Children(), std::back_inserter(children));
    }
  }
  return children;
}

XmlElement XmlElement::OnlyChild() const {
  const std::vector<XmlElement> children = Children();
  if (children.size() != 1)
    Refuse(fmt::format("<{}> must hold one element, and holds {}", tag(), children.size()));
  return children[0];
}

XmlElement XmlFiles::Open(const TextFile& file) {
  if (parsed_.size() == kMostFiles)
    Origin(file, 0).Refuse(fmt::format("the model includes more than {} files", kMostFiles));
  Parsed& parsed = parsed_.emplace_back(Parsed{file});
  if (!texts_.insert(parsed.file.text()).second) repeated_bytes_ += file.text().size();
  if (repeated_bytes_ > kMostRepeatedMebibytes << 20) {
    Origin(file, 0).Refuse(fmt::format("the repeats of included files come to more than {} MiB",
                                       kMostRepeatedMebibytes));
  }
  // The host has decoded the text already, whatever its declaration says.
  const pugi::xml_parse_result result = parsed.document.load_buffer(
      file.text().data(), file.text().size(), pugi::parse_default | pugi::parse_wnorm_attribute,
      pugi::encoding_utf8);
  if (!result) Origin(file, result.offset).Refuse(std::string("bad XML: ") + result.description());
  const XmlElement root{parsed.document.document_element(), &parsed.file, this};
  if (const pugi::xml_node second = root.node.next_sibling())
    XmlElement{second, root.file, this}.Refuse("bad XML: a second root element");
  // pugixml takes such a file, and would give the first of the two values.
  if (const pugi::xml_node node = parsed.document.find_node(RepeatedAttribute)) {
    XmlElement{node, root.file, this}.Refuse(
        fmt::format("bad XML: the attribute {} is given twice", RepeatedAttribute(node)));
  }
  Check(root);
  return root;
}

}  // namespace steelyard::fault_tree
