#include "base/test_worker/service.h"

int main() {
    shaderbake::serveRequests(shaderbake::testing::unrulyService());
}
