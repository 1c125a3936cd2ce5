// Ends the log of a full-colour run with what its weights have left of the sample.
#ifndef COLORFULLRS_HERWIG_WEIGHT_REPORT_H
#define COLORFULLRS_HERWIG_WEIGHT_REPORT_H

#include <ThePEG/EventRecord/Event.h>
#include <ThePEG/Repository/CurrentGenerator.h>

#include <fstream>

namespace cfrs {

/// Herwig tells the shower neither that an event is done nor that the run is. So a weight is read once the next event
/// has begun, and the line is added when the program ends or another run begins.
class Weight_report {  // NOLINT(*-special-member-functions): there is only one
public:
  static void note_current_event() {
    if (ThePEG::CurrentGenerator::isVoid()) return;
    static Weight_report report;
    report.note(ThePEG::CurrentGenerator::current());
  }

  ~Weight_report() { write(); }

private:
  void note(const ThePEG::EventGenerator& generator) {
    const std::string log = generator.useStdOut() ? "" : generator.filename() + ".log";
    const long number = generator.currentEventNumber();
    if (log != log_ || number < number_) write();
    // An event that is vetoed leaves its number to the next one.
    if (number != number_) count_event();
    log_ = log;
    number_ = number;
    event() = generator.currentEvent();
  }

  /// Never destroyed, since ThePEG may be gone by then.
  static ThePEG::cEventPtr& event() {
    static auto& latest = *new ThePEG::cEventPtr();
    return latest;
  }

  void count_event() {
    if (!event() || number_ == 0) return;
    const double weight = event()->weight();
    events_ += 1;
    sum_ += weight;
    squares_ += weight * weight;
    if (std::abs(weight) > std::abs(largest_)) largest_ = weight;
  }

  void write() {
    count_event();
    if (squares_ > 0) {
      const double effective = sum_ * sum_ / squares_;
      std::ostringstream line;
      line.precision(3);
      line << "ColorFullRs: the effective sample size is " << std::lround(effective) << " of " << events_ << " events ("
           << 100 * effective / static_cast<double>(events_) << "%). The largest weight is " << largest_
           << ", and the mean " << sum_ / static_cast<double>(events_) << ".\n";
      if (log_.empty())
        std::cout << line.str();
      else
        std::ofstream(log_, std::ios::app) << line.str();
    }
    number_ = events_ = 0;
    sum_ = squares_ = largest_ = 0;
  }

  std::string log_;
  long number_ = 0, events_ = 0;
  double sum_ = 0, squares_ = 0, largest_ = 0;
};

}  // namespace cfrs

#endif
