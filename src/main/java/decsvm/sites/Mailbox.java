package decsvm.sites;

import decsvm.Words;
import decsvm.store.Modes;
import decsvm.store.Storage;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** The folder of one run, with a folder inside for each direction of each edge. */
public record Mailbox(Storage storage, Path run, List<String> sites) {
  private static final int WRITABLE_BY_OTHERS = 0b000_010_010;
  private static final int READABLE = 0b110_100_100;

  /** A name as part of a file's name, which cannot lead out of the folder. */
  public static String safe(String name) {
    return URLEncoder.encode(name, StandardCharsets.UTF_8)
        .replace("*", "%2A")
        .replaceFirst("^\\.", "%2E")
        .replace('%', '=');
  }

  /** Some disks ignore case, so where two names differ only by that, capitals are spelled out. */
  public static String safe(String name, List<String> among) {
    boolean collides =
        among.stream()
            .anyMatch(other -> !other.equals(name) && safe(other).equalsIgnoreCase(safe(name)));
    return !collides
        ? safe(name)
        : Pattern.compile("=..|[A-Z]")
            .matcher(safe(name))
            .replaceAll(
                part ->
                    part.group().length() > 1
                        ? part.group()
                        : Words.format("=%02X", (int) part.group().charAt(0)));
  }

  Path folder(String from, String to) {
    return new Path(run, safe(from, sites) + "~" + safe(to, sites));
  }

  private boolean isLocal() throws IOException {
    return storage.of(run) instanceof RawLocalFileSystem
        && storage.of(run).getUri().getScheme().equals("file");
  }

  InputStream open(Path file) throws IOException {
    if (isLocal() && !storage.exists(file)) {
      // NFS remembers that a name was absent, until its folder is listed again.
      new File(run.toUri().getPath()).list();
      new File(file.getParent().toUri().getPath()).list();
    }
    return storage.open(file);
  }

  void write(Path file, byte[] content) throws IOException {
    int mode = isLocal() ? sharedMode() : 0;
    if (mode != 0) {
      share(run, mode);
      share(file.getParent(), mode);
    }
    try (OutputStream out = storage.create(file)) {
      if (mode != 0) {
        Modes.trySet(local(file), mode & READABLE);
      }
      out.write(content);
    }
  }

  /**
   * Of a mailbox that other accounts may write to, or 0. They must be able to use what is made in
   * it.
   */
  private int sharedMode() throws IOException {
    java.nio.file.Path mailbox = local(run.getParent());
    int mode =
        Files.exists(mailbox)
                && mailbox.getFileSystem().supportedFileAttributeViews().contains("unix")
            ? (int) Files.getAttribute(mailbox, "unix:mode")
            : 0;
    return (mode & WRITABLE_BY_OTHERS) == 0 ? 0 : mode & 0xFFF;
  }

  /** The folder has its mode before it has its name, so that no other account finds it closed. */
  private static void share(Path folder, int mode) throws IOException {
    java.nio.file.Path target = local(folder);
    if (Files.exists(target)) {
      return;
    }
    java.nio.file.Path fresh = Files.createTempDirectory(target.getParent(), ".new-");
    try {
      Modes.trySet(fresh, mode);
      Files.move(fresh, target);
    } catch (IOException failure) {
      Files.delete(fresh);
      if (!Files.isDirectory(target)) {
        throw failure;
      }
    }
  }

  private static java.nio.file.Path local(Path path) {
    return new File(path.toUri().getPath()).toPath().toAbsolutePath();
  }

  /** A run of another study in which the neighbour has written to this site, and got no further. */
  Optional<Path> otherStudy(String neighbour, String own) throws IOException {
    for (Path other :
        run.getName().startsWith(StudyFile.RUN)
            ? storage.children(run.getParent())
            : List.<Path>of()) {
      Path inbox = new Path(other, folder(neighbour, own).getName());
      if (other.getName().startsWith(StudyFile.RUN)
          && !other.getName().equals(run.getName())
          && other.getName().endsWith("-check") == run.getName().endsWith("-check")
          && storage.exists(Link.file(inbox, 0))
          && !storage.exists(Link.file(new Path(other, folder(own, neighbour).getName()), 0))) {
        return Optional.of(other);
      }
    }
    return Optional.empty();
  }
}
