// Connects Rust's parser, printer and files to strings and streams.
#ifndef COLORFULLRS_BRIDGE_STREAMS_H
#define COLORFULLRS_BRIDGE_STREAMS_H

#include <functional>

#include "call.h"

namespace cfrs {

/// How a stream wants its numbers. Files get exact ones, and std::cout aligned columns.
Style style_of(std::ostream& out);

std::ostream& put_text(std::ostream& out, const rust::String& text);

template <class Print, class T> std::ostream& print_value(std::ostream& out, Print print, const T& value) {
  return put_text(out, call(print, value, style_of(out)));
}

/// Prints a matrix a row at a time, so that its text is never held whole.
template <class Row, class PrintRow>
std::ostream& print_table(std::ostream& out, const std::vector<Row>& rows, PrintRow print_row) {
  rust::Box<RowPrinter> printer = start_table(rows.size(), style_of(out));
  for (const Row& row : rows) put_text(out, print_row(*printer, row));
  return put_text(out, printer->take_text());
}

inline Text text_of(const std::string& text) { return {bytes_of(text), false}; }
inline Text file_named(const std::string& filename) { return {bytes_of(filename), true}; }

/// Replaces a file by what `write` prints, or throws and leaves the old one.
void write_file(const std::string& filename, const std::function<void(std::ostream&)>& write);

template <class T> void write_value(const std::string& filename, const T& value) {
  using ColorFull::operator<<;
  write_file(filename, [&](std::ostream& out) { out << value; });
}

/// Creates the folder that default names point into, and returns the name.
std::string in_default_folder(std::string filename);

}  // namespace cfrs

#endif
