package decsvm.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageTest {
  @Test
  void aLocalFileFollowsTheClustersUmask(@TempDir Path folder) throws IOException {
    Configuration cluster = new Configuration();
    cluster.set("fs.permissions.umask-mode", "077");
    Path file = folder.resolve("model/part");
    new Storage(cluster).write(Storage.path(file.toString()), "");
    assertThat(Files.getPosixFilePermissions(file))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(Files.getPosixFilePermissions(file.getParent()))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
  }
}
