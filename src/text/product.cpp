#include "text/product.hpp"

#include <atomic>
#include <cassert>
#include <thread>

#include "multiply/lopsided.hpp"
#include "multiply/transform/convolution.hpp"
#include "text/classical.hpp"

namespace bigmul::detail {
namespace {

// Adds up shares of the work from any thread, and passes the total on from one.
class Tally {
 public:
  explicit Tally(const std::function<void(double)>& progress) : progress_(progress) {}

  // The fraction is exact, so the floating-point state does not matter.
  void add(Limb share) {
    const Limb done = done_ += share;
    if (std::this_thread::get_id() != owner_) return;
    progress_(static_cast<double>(done) / static_cast<double>(GroupCarry::kAllWork));
  }

 private:
  const std::function<void(double)>& progress_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::atomic<Limb> done_ = 0;
};

// The fields wait in the product, which is not written until they have been loaded.
bool multiply_whole(Limbs product, const GroupedText& a, const GroupedText& b, bool square,
                    const Plan& plan, Fields kind, const GroupCarry& carry,
                    const std::function<void()>& operands_read) {
  const ConstLimbs x = a.pack(product, kind);
  const ConstLimbs y = square ? x : b.pack(product.subspan(x.size()), kind);
  // If the FFT fails its bound, the text is read again.
  if (operands_read && plan.transform == Transform::ntt) operands_read();
  return convolve_groups(plan, carry, product, x, y);
}

bool multiply_chunks(Limbs product, const GroupedText& a, const GroupedText& b,
                     std::size_t chunk_size, const Plan& plan, Fields kind,
                     const GroupCarry& carry) {
  const Spectrum spectrum(plan, b.pack(product, kind));
  std::atomic<bool> held = true;
  const auto multiply_chunk = [&](Limbs part, const GroupedText& chunk) {
    if (!held || !spectrum.convolve_groups(carry, part, chunk.pack(part, kind))) {
      held = false;
      assign(part, {});  // the sums still need groups
    } else if (carry.advance) {
      carry.advance(GroupCarry::kAllWork / a.size() * chunk.size());
    }
  };
  multiply_in_chunks(product, a, chunk_size, multiply_chunk,
                     [&](Limbs sum, ConstLimbs addend) { add_groups(sum, addend, carry.radix); });
  return held;
}

// Returns false if the FFT's bound fails.
bool multiply_by_transform(Limbs product, const GroupedText& a, const GroupedText& b, bool square,
                           const TextPlan& text_plan, const TextProduct::Hooks& hooks) {
  Plan plan = *text_plan.transform;
  GroupCarry carry{text_plan.grouping.radix, nullptr};
  RadixWeights weights;
  if (plan.transform == Transform::ntt) {
    weights = weights_for(carry.radix);
    carry.weights = &weights;
    plan.shape.half_weights = weights.radix_residues.data();
  }
  Tally tally(hooks.progress);
  if (hooks.progress) carry.advance = [&tally](Limb share) { tally.add(share); };
  if (a.size() <= text_plan.chunk_size) {
    return multiply_whole(product, a, b, square, plan, text_plan.fields(), carry,
                          hooks.operands_read);
  }
  return multiply_chunks(product, a, b, text_plan.chunk_size, plan, text_plan.fields(), carry);
}

// Of a value that is not zero.
std::size_t digit_count(ConstLimbs groups, const Grouping& grouping) {
  groups = trimmed(groups);
  std::size_t digits = (groups.size() - 1) * grouping.digits;
  for (Limb power = 1; power <= groups.back(); power *= grouping.base) ++digits;
  return digits;
}

}  // namespace

TextProduct::TextProduct(SignedDigits a, SignedDigits b, unsigned base, Algorithm algorithm,
                         const Hooks& hooks) {
  std::string_view longer = without_leading_zeros(a.digits);
  std::string_view shorter = without_leading_zeros(b.digits);
  if (longer.size() < shorter.size()) std::swap(longer, shorter);
  if (shorter.empty()) return;

  const bool square =
      longer.size() == shorter.size() && (longer.data() == shorter.data() || longer == shorter);
  const TextRequest request{base, longer.size(), shorter.size()};
  plan_ = plan_text(request, algorithm, Digits::typical);
  if (!run_plan(longer, shorter, square, hooks)) {
    refused_plan_ = std::exchange(plan_, plan_text(request, algorithm, Digits::extreme));
    [[maybe_unused]] const bool held = run_plan(longer, shorter, square, hooks);
    assert(held);
  }
  digits_ = digit_count(groups_.span(), plan_->grouping);
  negative_ = a.negative != b.negative;
}

bool TextProduct::run_plan(std::string_view a, std::string_view b, bool square,
                           const Hooks& hooks) {
  const GroupedText x(a, plan_->grouping);
  const GroupedText y(b, plan_->grouping);
  groups_ = {};
  groups_ = Buffer<Limb>(x.size() + y.size());
  if (plan_->transform) {
    return multiply_by_transform(groups_.span(), x, y, square, *plan_, hooks);
  }
  const bool schoolbook = plan_->algorithm == Algorithm::schoolbook;
  (schoolbook ? multiply_groups_schoolbook : multiply_groups_karatsuba)(groups_.span(), x, y,
                                                                        plan_->grouping.radix);
  return true;
}

// Pieces meet between groups.
std::size_t TextProduct::piece_end(std::size_t offset, std::size_t length) const {
  assert(offset < size() && length >= 2);
  if (size() - offset <= length) return size();
  const std::size_t group = plan_->grouping.digits;
  return size() - (size() - offset - length) / group * group;
}

void TextProduct::write(std::span<char> text, std::size_t offset) const {
  assert(!text.empty() && offset + text.size() <= size());
  if (!plan_) {
    text[0] = '0';
    return;
  }
  const Grouping& grouping = plan_->grouping;
  const std::size_t groups_below = (size() - offset - text.size()) / grouping.digits;
  if (negative_ && offset == 0) {
    text[0] = '-';
    text = text.subspan(1);
  }
  spell(text, groups_.span().subspan(groups_below, divide_up(text.size(), grouping.digits)),
        grouping);
}

}  // namespace bigmul::detail
