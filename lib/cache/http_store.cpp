#include "base/errors.h"
#include "base/strings.h"
#include "cache/blob_store.h"
#include "cache/curl.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <functional>
#include <list>
#include <numeric>
#include <thread>

namespace shaderbake {
namespace {

constexpr std::size_t requestsAtOnce = 16;
/// What each request adds to a batch's time allowance. A server slower than this is slower than compiling.
constexpr double secondsPerRequest = 0.025;
constexpr std::size_t mostBatchBytes = 1024 * limits::mebibyte;
constexpr std::array<std::chrono::milliseconds, 3> pausesBeforeAttempts{
    std::chrono::milliseconds(0), std::chrono::milliseconds(100), std::chrono::milliseconds(400)};
/// After this many transient failures with no answer between them, the server is taken to be down.
constexpr std::size_t mostFailuresInARow = 24;

bool isTransientStatus(long status) {
    return status == 408 || status == 429 || status == 500 || (status >= 502 && status <= 504);
}

bool isDroppedConnection(CURLcode result) {
    return result == CURLE_GOT_NOTHING || result == CURLE_SEND_ERROR || result == CURLE_RECV_ERROR ||
           result == CURLE_PARTIAL_FILE;
}

/// One request, in flight for as long as it lives.
struct Transfer {
    Transfer(const Curl& library, CURLM* owner, std::size_t position)
        : curl(library), multi(owner), easy(curl.easyInit()), index(position) {
        if (!easy)
            throw EnvironmentError("libcurl cannot start a request");
        set(CURLOPT_ERRORBUFFER, error.data());
        set(CURLOPT_WRITEDATA, this);
        set(CURLOPT_WRITEFUNCTION, &receive);
    }
    ~Transfer() {
        curl.multiRemoveHandle(multi, easy);
        curl.easyCleanup(easy);
    }
    Transfer(const Transfer&) = delete;
    Transfer& operator=(const Transfer&) = delete;

    template <typename Value>
    void set(CURLoption option, Value value) {
        curl.easySetopt(easy, option, value);
    }

    static std::size_t receive(char* data, std::size_t /*one*/, std::size_t size, void* transfer) {
        std::string& body = static_cast<Transfer*>(transfer)->body;
        return body.append(data, size).size() > mostBlobBytes ? 0 : size;
    }

    const Curl& curl;
    CURLM* multi;
    CURL* easy;
    std::size_t index;
    std::string body;
    std::array<char, CURL_ERROR_SIZE> error{};
};

class HttpStore final : public BlobStore {
public:
    HttpStore(std::string url, HttpOptions options)
        : url_(std::move(url)), options_(std::move(options)), multi_(curl_.multiInit(), curl_.multiCleanup),
          putHeaders_(curl_.slistAppend(nullptr, "Content-Type: application/octet-stream"), curl_.slistFreeAll) {
        if (!url_.ends_with('/'))
            url_ += '/';
        // Waiting for "100 Continue" would cost a round trip for each upload.
        curl_.slistAppend(putHeaders_.get(), "Expect:");
    }

    void get(std::span<Blob> blobs) override {
        std::size_t received = 0;
        exchange(blobs, false, [&](Transfer& transfer, long status) {
            // S3 answers a miss with 403 unless the caller may list the bucket.
            if (status != 200 && status != 404 && status != 403)
                refuse("GET", status);
            (status == 403 ? hadForbiddenGet_ : hadAllowedGet_) = true;
            if ((received += transfer.body.size()) > mostBatchBytes)
                throw EnvironmentError("it sends far more than shaders can take up");
            if (status == 200)
                blobs[transfer.index].content = std::move(transfer.body);
        });
    }

    void put(std::span<const Blob> blobs) override {
        std::optional<std::size_t> uploaded;
        exchange(blobs, true, [&](Transfer& transfer, long status) {
            if (status == 403 && forbadeEveryGet())
                throw StoreUnavailable(describeRefusal("PUT and GET", status));
            if (status / 100 != 2)
                refuse("PUT", status);
            uploaded = transfer.index;
        });
        // Only a blob that is known to be there can tell whether 403 means a miss.
        if (uploaded && forbadeEveryGet()) {
            Blob probe{blobs[*uploaded].name};
            get({&probe, 1});
            hasProbed_ = true;
        }
    }

    std::string trouble() const override {
        if (abandoned_ > 0)
            return fmt::format("{} failed {} times ({})", countOf(abandoned_, "request"), pausesBeforeAttempts.size(),
                               lastFailure_);
        if (!forbadeEveryGet())
            return {};
        return hasProbed_ ? "it answered HTTP 403 to a GET of what was just uploaded, so it refuses to be read"
                          : "it answered every GET with HTTP 403, so it either has none of these stages or refuses "
                            "to be read";
    }

private:
    using Finish = std::function<void(Transfer&, long status)>;

    bool forbadeEveryGet() const { return hadForbiddenGet_ && !hadAllowedGet_; }

    /// Calls `finish` with each answer. A request that keeps failing in a transient way is abandoned, which makes
    /// it a miss or a lost upload.
    void exchange(std::span<const Blob> blobs, bool isPut, const Finish& finish) {
        std::vector<std::size_t> pending(blobs.size());
        std::iota(pending.begin(), pending.end(), std::size_t{0});
        for (const std::chrono::milliseconds pause : pausesBeforeAttempts) {
            if (pending.empty())
                return;
            std::this_thread::sleep_for(pause);
            pending = attempt(blobs, pending, isPut, finish);
        }
        if (!pending.empty() && failuresInARow_ >= mostFailuresInARow)
            throw StoreUnavailable(fmt::format("it keeps failing ({})", lastFailure_));
        abandoned_ += pending.size();
    }

    /// Sends one request for each index in `wanted`, and returns those that are worth another try.
    std::vector<std::size_t> attempt(std::span<const Blob> blobs, std::span<const std::size_t> wanted, bool isPut,
                                     const Finish& finish) {
        const auto started = std::chrono::steady_clock::now();
        std::vector<std::size_t> failed;
        std::list<Transfer> open;
        std::size_t next = 0;
        // A server that is down is not sent the rest of a large batch.
        const auto hasMore = [&] {
            return next < wanted.size() && std::min(failed.size(), failuresInARow_) < mostFailuresInARow;
        };
        while (hasMore() || !open.empty()) {
            for (; hasMore() && open.size() < requestsAtOnce; ++next)
                start(open.emplace_back(curl_, multi_.get(), wanted[next]), blobs[wanted[next]], isPut);
            int count = 0;
            if (curl_.multiPoll(multi_.get(), nullptr, 0, 100, nullptr) != CURLM_OK ||
                curl_.multiPerform(multi_.get(), &count) != CURLM_OK)
                throw EnvironmentError("libcurl cannot run its requests");
            while (const CURLMsg* message = curl_.multiInfoRead(multi_.get(), &count)) {
                const auto transfer = std::ranges::find(open, message->easy_handle, &Transfer::easy);
                if (!complete(*transfer, message->data.result, finish))
                    failed.push_back(transfer->index);
                open.erase(transfer);
            }
            const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
            if (spent.count() > options_.timeoutSeconds + secondsPerRequest * static_cast<double>(next))
                throw EnvironmentError(fmt::format("it is too slow: it answered {} of {} requests in {:.1f} s",
                                                   next - open.size(), wanted.size(), spent.count()));
        }
        std::ranges::copy(wanted.subspan(next), std::back_inserter(failed));
        return failed;
    }

    /// Passes the answer to `finish`. Returns false instead if the failure is transient.
    bool complete(Transfer& transfer, CURLcode result, const Finish& finish) {
        const bool isDropped = isDroppedConnection(result);
        const long status = isDropped ? 0 : statusOf(transfer, result);
        if (isDropped || isTransientStatus(status)) {
            lastFailure_ = isDropped ? "the connection was dropped" : fmt::format("HTTP {}", status);
            ++failuresInARow_;
            return false;
        }
        failuresInARow_ = 0;
        finish(transfer, status);
        return true;
    }

    /// Redirects are not followed, so the credentials go to no other server.
    void start(Transfer& transfer, const Blob& blob, bool isPut) {
        transfer.set(CURLOPT_URL, (url_ + blob.name).c_str());
        transfer.set(CURLOPT_USERAGENT, "shaderbake");
        transfer.set(CURLOPT_TIMEOUT_MS, static_cast<long>(options_.timeoutSeconds * 1000));
        if (!options_.certificates.empty())
            transfer.set(CURLOPT_CAINFO, options_.certificates.c_str());
        if (!options_.token.empty()) {
            transfer.set(CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
            transfer.set(CURLOPT_XOAUTH2_BEARER, options_.token.c_str());
        } else if (hasCredentials()) {
            transfer.set(CURLOPT_USERNAME, options_.user.c_str());
            transfer.set(CURLOPT_PASSWORD, options_.password.c_str());
        }
        if (isPut) {
            transfer.set(CURLOPT_CUSTOMREQUEST, "PUT");
            transfer.set(CURLOPT_HTTPHEADER, putHeaders_.get());
            transfer.set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(blob.content->size()));
            transfer.set(CURLOPT_POSTFIELDS, blob.content->data());
        }
        curl_.multiAddHandle(multi_.get(), transfer.easy);
    }

    long statusOf(const Transfer& transfer, CURLcode result) const {
        if (result == CURLE_OPERATION_TIMEDOUT)
            throw EnvironmentError(fmt::format("a request timed out after {} s", options_.timeoutSeconds));
        if (transfer.body.size() > mostBlobBytes)
            throw EnvironmentError(fmt::format("an answer is over {} MiB", mostBlobBytes / limits::mebibyte));
        if (result != CURLE_OK)
            throw EnvironmentError(transfer.error[0] != 0 ? transfer.error.data() : curl_.easyStrerror(result));
        long status = 0;
        curl_.easyGetinfo(transfer.easy, CURLINFO_RESPONSE_CODE, &status);
        return status;
    }

    bool hasCredentials() const { return !(options_.token + options_.user + options_.password).empty(); }

    /// Nothing that the server sent is quoted: it might echo the credentials.
    std::string describeRefusal(std::string_view method, long status) const {
        std::string_view meaning;
        if (status == 401 || status == 403)
            meaning = hasCredentials() ? ": it refuses the credentials" : ": it wants credentials, and none are set";
        else if (status == 405)
            meaning = ": it does not allow that method";
        else if (status / 100 == 3)
            meaning = ": redirects are not followed";
        return fmt::format("it answered {} with HTTP {}{}", method, status, meaning);
    }

    [[noreturn]] void refuse(std::string_view method, long status) const {
        throw EnvironmentError(describeRefusal(method, status));
    }

    const Curl& curl_ = Curl::library();
    std::string url_;
    HttpOptions options_;
    /// It keeps the connections open from one batch to the next.
    std::unique_ptr<CURLM, decltype(Curl::multiCleanup)> multi_;
    std::unique_ptr<curl_slist, decltype(Curl::slistFreeAll)> putHeaders_;

    bool hadForbiddenGet_ = false, hadAllowedGet_ = false, hasProbed_ = false;
    /// Transient failures since the last proper answer, and requests that used up their attempts.
    std::size_t failuresInARow_ = 0, abandoned_ = 0;
    std::string lastFailure_;
};

} // namespace

std::unique_ptr<BlobStore> openHttpStore(std::string url, HttpOptions options) {
    return std::make_unique<HttpStore>(std::move(url), std::move(options));
}

} // namespace shaderbake
