#include "base/errors.h"
#include "cache/blob_store.h"
#include "cache/curl.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <functional>
#include <list>

namespace shaderbake {
namespace {

constexpr std::size_t requestsAtOnce = 16;
/// What each request adds to a batch's time allowance. A server slower than this is slower than compiling.
constexpr double secondsPerRequest = 0.025;
constexpr std::size_t mostBatchBytes = 1024 * limits::mebibyte;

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
            if (status != 200 && status != 404)
                refuse("GET", status);
            if ((received += transfer.body.size()) > mostBatchBytes)
                throw EnvironmentError("it sends far more than shaders can take up");
            if (status == 200)
                blobs[transfer.index].content = std::move(transfer.body);
        });
    }

    void put(std::span<const Blob> blobs) override {
        exchange(blobs, true, [&](Transfer&, long status) {
            if (status / 100 != 2)
                refuse("PUT", status);
        });
    }

private:
    void exchange(std::span<const Blob> blobs, bool isPut, const std::function<void(Transfer&, long)>& finish) {
        const auto started = std::chrono::steady_clock::now();
        std::list<Transfer> open;
        for (std::size_t next = 0; next < blobs.size() || !open.empty();) {
            for (; next < blobs.size() && open.size() < requestsAtOnce; ++next)
                start(open.emplace_back(curl_, multi_.get(), next), blobs[next], isPut);
            int count = 0;
            if (curl_.multiPoll(multi_.get(), nullptr, 0, 100, nullptr) != CURLM_OK ||
                curl_.multiPerform(multi_.get(), &count) != CURLM_OK)
                throw EnvironmentError("libcurl cannot run its requests");
            while (const CURLMsg* message = curl_.multiInfoRead(multi_.get(), &count)) {
                const auto transfer = std::ranges::find(open, message->easy_handle, &Transfer::easy);
                finish(*transfer, statusOf(*transfer, message->data.result));
                open.erase(transfer);
            }
            const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
            if (spent.count() > options_.timeoutSeconds + secondsPerRequest * static_cast<double>(next))
                throw EnvironmentError(fmt::format("it is too slow: it answered {} of {} requests in {:.1f} s",
                                                   next - open.size(), blobs.size(), spent.count()));
        }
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
    [[noreturn]] void refuse(std::string_view method, long status) const {
        std::string_view meaning;
        if (status == 401 || status == 403)
            meaning = hasCredentials() ? ": it refuses the credentials" : ": it wants credentials, and none are set";
        else if (status == 405)
            meaning = ": it does not allow that method";
        else if (status / 100 == 3)
            meaning = ": redirects are not followed";
        throw EnvironmentError(fmt::format("it answered {} with HTTP {}{}", method, status, meaning));
    }

    const Curl& curl_ = Curl::library();
    std::string url_;
    HttpOptions options_;
    /// It keeps the connections open from one batch to the next.
    std::unique_ptr<CURLM, decltype(Curl::multiCleanup)> multi_;
    std::unique_ptr<curl_slist, decltype(Curl::slistFreeAll)> putHeaders_;
};

} // namespace

std::unique_ptr<BlobStore> openHttpStore(std::string url, HttpOptions options) {
    return std::make_unique<HttpStore>(std::move(url), std::move(options));
}

} // namespace shaderbake
