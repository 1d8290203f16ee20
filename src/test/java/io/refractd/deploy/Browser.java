package io.refractd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Headless Chromium, by the three WebDriver commands that the tests need. */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Program driver;
  private String address;

  Browser(Path directory) throws Exception {
    Needs.program("chromium");
    Needs.program("chromedriver");
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-dev-shm-usage",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1440,1000",
                "--user-data-dir=" + directory.resolve("profile")));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox"); // it will not start otherwise
    }
    // Left to itself, it writes in the user's home and leaves files in /tmp.
    driver =
        new Program(
            directory,
            "env",
            "HOME=" + directory,
            "TMPDIR=" + directory,
            "chromedriver",
            "--port=0");
    try {
      address =
          "http://127.0.0.1:"
              + Output.await(driver::out, "successfully on port (\\d+)\\.")
              + "/session";
      Map<String, ?> wanted = Map.of("goog:chromeOptions", Map.of("args", flags));
      address +=
          "/"
              + post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                  .get("sessionId")
                  .asText();
    } catch (Exception | AssertionError e) {
      driver.close();
      throw e;
    }
  }

  void open(String url) throws Exception {
    post("/url", Map.of("url", url));
  }

  /** The value of a JavaScript expression. */
  JsonNode evaluate(String expression, Object... arguments) throws Exception {
    return post("/execute/sync", Map.of("script", "return " + expression, "args", arguments));
  }

  /** The text of every element that a selector matches, all at one moment. */
  List<String> texts(String selector) throws Exception {
    List<String> texts = new ArrayList<>();
    evaluate("[...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)
        .forEach(text -> texts.add(text.asText()));
    return texts;
  }

  String text(String selector) throws Exception {
    return String.join("\n", texts(selector));
  }

  @Override
  public void close() {
    driver.close();
  }

  private JsonNode post(String path, Object body) throws IOException, InterruptedException {
    HttpResponse<String> answer =
        http.send(
            HttpRequest.newBuilder(URI.create(address + path))
                .timeout(Program.PATIENCE)
                .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body)))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return JSON.readTree(answer.body()).get("value");
  }
}
