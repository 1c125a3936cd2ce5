#include "streams.h"

namespace cfrs {
namespace {

/// Passes a stream's bytes on to a file that Rust holds.
class FileBuffer final : public std::streambuf {
public:
  explicit FileBuffer(const std::string& filename) : file_(call(create_file, bytes_of(filename))) {}

  void commit() { call(commit_file, *file_); }

private:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    call(append_to_file, *file_, bytes_of(text, static_cast<std::size_t>(size)));
    return size;
  }

  int_type overflow(int_type character) override {
    const char byte = traits_type::to_char_type(character);
    if (!traits_type::eq_int_type(character, traits_type::eof())) xsputn(&byte, 1);
    return traits_type::not_eof(character);
  }

  rust::Box<File> file_;
};

}  // namespace

Style style_of(std::ostream& out) {
  const std::streambuf* const buffer = out.rdbuf();
  if (buffer != nullptr && &typeid(*buffer) == &typeid(FileBuffer)) return {Notation::Exact, 0, false};
  const std::ios::fmtflags floats = out.flags() & std::ios::floatfield;
  const Notation notation = floats == std::ios::fixed        ? Notation::Fixed
                            : floats == std::ios::scientific ? Notation::Scientific
                                                             : Notation::General;
  const std::streamsize precision = out.precision() < 0 ? 6 : std::min<std::streamsize>(out.precision(), 1000);
  return {notation, static_cast<std::uint16_t>(precision), &out == &std::cout};
}

std::ostream& put_text(std::ostream& out, const rust::String& text) {
  if (out.width() != 0) return out << std::string(text);
  return out.write(text.data(), static_cast<std::streamsize>(text.size()));
}

void write_file(const std::string& filename, const std::function<void(std::ostream&)>& write) {
  FileBuffer buffer(filename);
  std::ostream out(&buffer);
  out.imbue(std::locale::classic());
  out.precision(std::numeric_limits<double>::max_digits10);
  // Otherwise the stream would swallow the buffer's errors.
  out.exceptions(std::ios::badbit);
  write(out);
  buffer.commit();
}

std::string in_default_folder(std::string filename) {
  call(create_default_folder);
  return filename;
}

}  // namespace cfrs
