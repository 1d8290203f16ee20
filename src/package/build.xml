<?xml version="1.0" encoding="UTF-8"?>
<!-- Run by `mvn package`: makes the tarball, and lays out the files of the .deb. -->
<project name="package" default="all">
  <property name="tree" location="${build}/package/tree"/>
  <property name="root" location="${build}/package/root"/>

  <target name="all" depends="tarball,deb-root,class-archive"/>

  <!-- For the checkout and its end-to-end tests. A package's is made where it is installed, for that JDK. -->
  <target name="class-archive">
    <exec executable="sh" outputproperty="built-version" logerror="true">
      <env key="REFRACTD_SHARING" value="now"/>
      <env key="JAVA_HOME" value="${java.home}"/>
      <arg line="bin/refractd --version"/>
    </exec>
  </target>

  <target name="tree">
    <delete dir="${build}/package"/>
    <copy todir="${tree}">
      <fileset dir="." includes="README.md CHANGELOG.md bin/refractd config/*.toml deploy/ docs/ systemd/"/>
      <!-- What the manual links to, for those who write a subscriber. -->
      <fileset dir="." includes="src/example/ src/main/resources/refractd-sbe.xml"/>
      <fileset file="${build}/refractd.jar"/>
      <fileset file="src/package/completion.bash"/>
    </copy>
    <!-- Not target/lib, which keeps the libraries of earlier builds. -->
    <copy todir="${tree}/lib" flatten="true">
      <restrict>
        <path path="${libraries}"/>
        <name name="*.jar"/>
      </restrict>
    </copy>
    <copy todir="${tree}/licenses">
      <fileset dir="src/package/licenses"/>
    </copy>
    <!-- Maven took these out of the jars. They are moved, so that none is left for a later build. -->
    <move todir="${tree}/licenses" includeemptydirs="false">
      <fileset dir="${build}/licenses"/>
      <regexpmapper from="(.*)/META-INF/(.*)" to="\1/\2" handledirsep="true"/>
    </move>
    <!-- Bouncy Castle keeps its licence in a class that prints it. -->
    <java classname="org.bouncycastle.LICENSE" classpath="${libraries}" fork="true"
        failonerror="true" output="${tree}/licenses/bouncy-castle.txt" logerror="true"/>
  </target>

  <target name="tarball" depends="tree">
    <tar destfile="${build}/refractd-${version}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${tree}" prefix="refractd-${version}" excludes="bin/*"/>
      <tarfileset dir="${tree}" prefix="refractd-${version}" includes="bin/*" filemode="755"/>
    </tar>
  </target>

  <target name="deb-root" depends="tree">
    <copy todir="${root}/usr/share/refractd">
      <fileset dir="${tree}" includes="bin/ lib/ refractd.jar deploy/"/>
    </copy>
    <copy todir="${root}/usr/share/doc/refractd">
      <fileset dir="${tree}" includes="README.md CHANGELOG.md config/ docs/ licenses/ src/ systemd/*weather-model*"/>
    </copy>
    <copy file="${tree}/systemd/refractd.service" todir="${root}/lib/systemd/system"/>
    <copy file="${tree}/completion.bash"
        tofile="${root}/usr/share/bash-completion/completions/refractd"/>
    <copy file="${tree}/config/station.toml" todir="${root}/etc/refractd" encoding="UTF-8">
      <filterchain>
        <tokenfilter>
          <replaceregex pattern='^directory = "journal".*'
              replace='directory = "/var/lib/refractd/journal"   # the unit may write only here'/>
          <replacestring from="bin/refractd" to="refractd"/>
          <replacestring from="config/" to="/etc/refractd/"/>
          <replacestring from="docs/" to="/usr/share/doc/refractd/docs/"/>
        </tokenfilter>
      </filterchain>
    </copy>
  </target>
</project>
